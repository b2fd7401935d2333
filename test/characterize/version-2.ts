// The run that recordings/version-2-*.json holds. Neither may ever change: every later release must replay the one by the other.
import { PassThrough, Readable } from 'node:stream';
import { text } from 'node:stream/consumers';

class Users {
  login(password) {
    return { password, 'set-cookie': ['id=cookie-secret'] };
  }
}

export const world = () => ({
  api: new (class Api {
    users = new Users();
    config = { host: 'shop', token: 'config-secret' };
    send() {}
    download() {
      return new Response('text').body;
    }
  })(),
});

export async function work({ api }) {
  const { 'set-cookie': cookies } = api.users.login('own-secret');
  const form = new FormData();
  form.append('file', new File(['content'], 'a.txt', { type: 'text/plain' }));
  const init = { method: 'POST', headers: { token: 'header-secret' }, body: '{"password":"body-secret"}' };
  api.send(new Request(`https://${api.config.host}.test/?token=query-secret`, init), 'again header-secret');
  api.send(form, new CustomEvent('sent', { detail: 1 }), Readable.from([{ row: 1 }]));
  const downloaded = await text(api.download().pipeThrough(new TextDecoderStream()));
  new Promise(() => {}).then(() => api.send('never'));
  return { cookies: cookies.length, response: new Response(downloaded, { status: 201 }), open: new PassThrough() };
}

export const options = { redact: ['password', 'token', 'set-cookie'], timeout: 200 };
