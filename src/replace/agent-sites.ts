// The sites that the agent diverts.
export { constructionSite } from './construction-site';
export { functionSite } from './function-site';
export { privateMethodSite } from './private-method-site';
