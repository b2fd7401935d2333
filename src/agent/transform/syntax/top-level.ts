import { lastName, type Node, type NodeOf } from './ast';
import { bodyOfImmediateCall } from './shapes';

/** The statements at the top level of the user's file. tsx wraps CommonJS: `__filename = "…"; (() => { … })()`. */
export function topLevelOf({ body }: NodeOf<'Program'>): readonly Node[] {
  const [banner, wrapper] = body
    .slice(-2)
    .map((node) => (node.type === 'ExpressionStatement' ? node.expression : node));
  const isBanner = banner?.type === 'AssignmentExpression' && lastName(banner.left) === '__filename';
  return (isBanner && wrapper && bodyOfImmediateCall(wrapper)) || body;
}
