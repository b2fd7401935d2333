// Prints how deep each shape of recursion gets before the stack overflows.
let depth = 0;

function local(n) {
  depth = n;
  return local(n + 1) + 1;
}

function exported(n) {
  depth = n;
  return exported(n + 1) + 1;
}

class Tree {
  walk(n) {
    depth = n;
    return this.walk(n + 1) + 1;
  }

  visit(node, n) {
    depth = n;
    return node.visit(node, n + 1) + 1;
  }
}

const tree = new Tree();
const SHAPES = {
  'a function that is not exported': () => local(0),
  'an exported function': () => exported(0),
  'a method, on this': () => tree.walk(0),
  'a method, on a parameter': () => tree.visit(tree, 0),
};
module.exports = { exported };

const depths = Object.entries(SHAPES).map(([title, recurse]) => {
  try {
    recurse();
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
  }
  return [title, depth];
});
console.log(JSON.stringify(depths));
