export { chaiFs } from './addons/chai/plugin';
