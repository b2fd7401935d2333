export { doHang, doRejectAfter, doResolveAfter } from './do';
