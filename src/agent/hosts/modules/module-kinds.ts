import type { ModuleKind } from '../../../modules/registry/host';
import { isOwnFile } from '../../own-package';

/** Tells the project's files from the rest. A project may itself lie below a node_modules folder. */
export function moduleKinds(root: string): (file: string) => ModuleKind {
  return (file) => {
    if (file.startsWith('node:')) return 'built-in';
    if (isOwnFile(file)) return 'doublecast';
    return /[\\/]node_modules[\\/]/.test(file.startsWith(root) ? file.slice(root.length) : file)
      ? 'dependency'
      : 'project';
  };
}
