// The unmodified nodemailer package, with doubles for its collaborators. Nothing reaches the network.
import { expect } from 'chai';
import { anyFunction, captor, mock, mockFn, never, verify, verifyCalled, whenCalled } from 'doublecast';
import { createTransport, type Transport } from 'nodemailer';

const letter = { from: 'shop@example.com', to: 'buyer@example.com', subject: 'Receipt', text: 'Thank you.' };

function mockTransport() {
  return mock<Transport>({ props: { name: 'double', version: '1' } });
}

describe('nodemailer', () => {
  it('hands the compiled message to its transport', async () => {
    const transport = mockTransport();
    whenCalled(transport.send).thenCallback(null, { messageId: 'M-1' });

    const info = await createTransport(transport).sendMail(letter);

    const mail = captor<Parameters<Transport['send']>[0]>();
    verify(transport).send(mail.capture(), anyFunction());
    expect(mail.value.message?.getEnvelope()).to.eql({ from: letter.from, to: [letter.to] });
    expect(info.messageId).to.equal('M-1');
  });

  it('sends nothing when a plugin refuses', async () => {
    const [transport, plugin] = [mockTransport(), mockFn()];
    whenCalled(plugin).thenCallback(new Error('blocked'));

    const outcome = await createTransport(transport).use('compile', plugin).sendMail(letter).catch(String);

    expect(outcome).to.equal('Error: blocked');
    verifyCalled(transport.send, never());
  });
});
