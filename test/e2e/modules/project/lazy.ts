export async function sendLater(): Promise<string> {
  return (await import('mail-client')).send('bob');
}
