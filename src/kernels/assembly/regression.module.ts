export { runColumns } from './columns';
