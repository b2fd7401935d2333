const express = require('express');
const orders = require('./orders');

if (!process.env.PORT) throw new Error('PORT is not set');

const app = express();

app.get('/orders/:id/total', async (request, response) => {
  try {
    const cents = await orders.total(Number(request.params.id), request.query.currency);
    if (cents === undefined) response.sendStatus(404);
    else response.json({ cents });
  } catch (error) {
    response.status(503).json({ error: error.message });
  }
});

app.listen(Number(process.env.PORT));
