export default { require: ['doublecast/register'] };
