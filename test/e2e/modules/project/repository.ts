import { connect } from 'query-builder';
// @ts-expect-error: a build step would make this file
import { missing } from './generated';

export const connection = connect();
export const generated = () => missing();
