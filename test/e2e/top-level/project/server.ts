import { app, connect } from './events';

export const PORT = 3000;
export const started: string[] = [];
function main(): void {
  started.push('main');
  connect();
}
app.use('routes');
if (PORT > 0) app.listen(PORT);
main();
