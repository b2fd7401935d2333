import type { Edits, Insertion } from '../output/edits';
import type { Node } from '../syntax/ast';
import type { Origins } from './origins';
import type { LexicalScope } from './scope';
import type { Scopes } from './scopes';

/** The private names of a class that the walk is inside of. A method's name leads to its id, any other to nothing. */
export type PrivateNames = Map<string, string | undefined>;

/** What the rules know about the file, and about the place that the walk has reached. */
export interface Context {
  readonly source: string;
  readonly filename: string;
  /** A short name for the file, the same in each of its copies. */
  readonly fileKey: string;
  /** Whether it parsed as an ES module. */
  readonly isModule: boolean;
  readonly edits: Edits;
  readonly scopes: Scopes;
  readonly origins: Origins;
  scope: LexicalScope;
  /** From the program down to the parent of the current node. */
  readonly ancestors: Node[];
  readonly classes: PrivateNames[];
  /** Calls that the engine may quote in an error about the expression round them. */
  readonly quoted: Set<Node>;
  /** References that are to stay as they are. */
  readonly verbatim: Set<Node>;
  /** How many functions and classes of each name have got a guard. */
  readonly definitionCounts: Map<string, number>;
  /** The insertions that can give braces to a body that has none. They are empty until they are needed. */
  readonly braces: Map<Node, Record<'opening' | 'returning' | 'closing', Insertion>>;
  /** The bodies that declare a variable for the token of their closures. */
  readonly tokenHolders: Set<Node>;
}
