import { type ModuleSet, setWithId } from '../../../modules/registry/module-set';

/** What tells a copy from the shared module: the end of its key in a cache, or the query of its URL. */
export const COPY_MARK = /[?&]doublecast=(\d+)/;

export function marked(name: string, set: ModuleSet): string {
  return `${name}${name.includes('?') ? '&' : '?'}doublecast=${set.id}`;
}

export function setNamedIn(name: string): ModuleSet | undefined {
  return setWithId(Number(COPY_MARK.exec(name)?.[1]));
}
