export const loaded = true;
function explode(): void {
  throw new Error('at load');
}
explode();
