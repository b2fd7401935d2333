const { GetObjectCommand, NoSuchKey, PutObjectCommand, S3Client } = require('@aws-sdk/client-s3');

// With all of these given, the client looks nowhere else for its settings.
const s3 = new S3Client({
  endpoint: process.env.SERVER_URL,
  forcePathStyle: true,
  region: 'us-east-1',
  defaultsMode: 'legacy',
  maxAttempts: 1,
  credentials: { accessKeyId: 'id-SECRET', secretAccessKey: process.env.SECRET },
});

async function read(Key) {
  try {
    const { Body } = await s3.send(new GetObjectCommand({ Bucket: 'invoices', Key }));
    return await Body.transformToString();
  } catch (error) {
    if (error instanceof NoSuchKey) return null;
    throw error;
  }
}

const store = (Key, Body) =>
  s3.send(new PutObjectCommand({ Bucket: 'invoices', Key, Body, ContentType: 'text/plain' }));

module.exports = { s3, read, store };
