// Compiles under `strict`, with no cast. It is never run.
import { readdir, readFile } from 'node:fs/promises';
import { GetObjectCommand, PutObjectCommand, S3Client } from '@aws-sdk/client-s3';
import {
  allOf,
  any,
  anyFunction,
  anyNumber,
  anyOf,
  anyString,
  argThat,
  arrayContaining,
  assertArg,
  captor,
  contains,
  doResolve,
  eq,
  gt,
  like,
  mock,
  not,
  notNull,
  objectContaining,
  optional,
  startsWith,
  verify,
  when,
  whenCalled,
} from 'doublecast';
import type { Kysely } from 'kysely';
import { type Model, Types } from 'mongoose';
import type { Pool, PoolClient } from 'pg';

const s3 = mock(S3Client);
const get = new GetObjectCommand({ Bucket: 'b', Key: 'k' });
verify(s3).send(objectContaining({ input: { Bucket: 'b', Key: 'k' } }));
verify(s3).send(like({ input: { Key: startsWith('k') } }));
verify(s3).send(like(get), any());
verify(s3).send(like(new GetObjectCommand({ Bucket: anyString(), Key: any() })));
verify(s3).send(any(), any());
verify(s3).send(notNull());
verify(s3).send(not(any(PutObjectCommand)));
verify(s3).send(allOf(any(PutObjectCommand), like({ input: { Key: 'k' } })));
verify(s3).send(anyOf(any(PutObjectCommand), any(GetObjectCommand)));
verify(s3).send(argThat((command) => command.input !== undefined));
verify(s3).send(assertArg((command) => void command.input));
verify(s3).send(captor().capture());
const put = captor(PutObjectCommand);
verify(s3).send(put.capture());
put.value.input.Key satisfies string | undefined;
when(s3.send(any(GetObjectCommand))).thenResolve({ $metadata: {}, ContentLength: 1 });
when(s3.send(like(get))).thenResolve({ $metadata: {}, ContentLength: 1 });
when(s3.send(any())).thenReject(new Error('denied'));
whenCalled(s3.send).thenResolve({ $metadata: {} });
doResolve({ $metadata: {} }).when(s3).send(any());
// @ts-expect-error the command decides what the answer is
when(s3.send(any(GetObjectCommand))).thenResolve({ $metadata: {}, ContentLength: 'long' });

const pool = mock<Pool>();
const result = { rows: [{ id: 1 }], rowCount: 1, command: '', oid: 0, fields: [] };
whenCalled(pool.query).thenResolve(result);
whenCalled(pool.query).thenReject(new Error('down'));
whenCalled(pool.query).thenCall(async () => result);
whenCalled(pool.connect).thenResolve(mock<PoolClient>());
when(pool.query(anyString(), any())).thenResolve(result);
when(pool.query(anyString())).thenResolve(result);
verify(pool).query(any(), any());
when(pool.query(contains('SELECT'))).thenResolve(result);
when(pool.query(startsWith('SELECT'))).thenResolve(result);
when(pool.query(contains('SELECT'), [anyNumber()])).thenResolve(result);
when(pool.query(objectContaining({ text: 'SELECT 1' }))).thenResolve(result);
when(pool.query(like({ text: 'SELECT 1' }))).thenResolve(result);
verify(pool).query(eq('SELECT 1'), arrayContaining([1]));
verify(pool).query(anyString(), optional([1]));
verify(pool).query(anyString(), any(), anyFunction());
// @ts-expect-error no overload gives a number
whenCalled(pool.query).thenResolve(1);

whenCalled(readdir).thenResolve(['a']);
whenCalled(readFile).thenResolve('text', Buffer.from('bytes'));
when(readFile(anyString(), 'utf8')).thenResolve('text');
// @ts-expect-error no overload gives numbers
whenCalled(readdir).thenResolve([1]);

const db = mock<Kysely<{ person: { id: number; name: string } }>>();
const people = () => db.selectFrom('person').selectAll();
when(() => people().where(any(), any(), any()).execute()).thenResolve([]);
when(() => people().where('id', '=', anyNumber()).execute()).thenResolve([{ id: 1, name: 'Ann' }]);
when(() => people().where('id', any(), gt(1)).executeTakeFirst()).thenResolve(undefined);
when(() => people().where('name', 'like', contains('A')).orderBy(any()).limit(any()).execute()).thenResolve([]);
verify(db).selectFrom(any());
verify(db.insertInto('person')).values(objectContaining({ name: 'Ann' }));
verify(db.insertInto('person')).values(like({ name: 'Ann' }));
verify(db.updateTable('person')).set(any());
// @ts-expect-error a row keeps its type
when(() => people().where(any(), any(), any()).execute()).thenResolve([{ id: 'one', name: 'Ann' }]);

const users = mock<Model<{ name: string; age: number }>>();
verify(users).find(any());
verify(users).find({ name: anyString(), age: { $gt: anyNumber() } });
verify(users).find(objectContaining({ name: 'Ann' }));
verify(users).findOne(like({ name: 'Ann' }), any());
verify(users).findById(any(Types.ObjectId));
verify(users).updateOne({ name: startsWith('A') }, objectContaining({ $set: { age: 1 } }));
verify(users).updateOne(any(), like({ $set: { age: gt(1) } }), any());
verify(users).create(objectContaining({ name: 'Ann' }));
verify(users).create(like({ name: 'Ann' }));
verify(users).aggregate(arrayContaining([{ $limit: 1 }]));
when(users.findById(any())).thenResolve(null);
when(users.countDocuments(any())).thenResolve(3);
whenCalled(users.findOne).thenResolve(null);
whenCalled(users.create).thenReject(new Error('duplicate'));
