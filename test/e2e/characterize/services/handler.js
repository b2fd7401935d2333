exports.handle = async (request) => {
  const { count } = await request.json();
  const upstream = await fetch(
    new Request(`${process.env.SERVER_URL}/prices?api_key=${process.env.SECRET}`, {
      method: 'POST',
      headers: { authorization: `Bearer ${process.env.SECRET}` },
      body: JSON.stringify({ count, password: process.env.SECRET }),
    }),
  );
  const { cents, token } = JSON.parse(await upstream.text());
  const headers = { 'set-cookie': upstream.headers.get('set-cookie') };
  return Response.json({ total: cents / 100, token, at: new Date() }, { status: 201, headers });
};
