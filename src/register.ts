import { FsManager } from './manager';

new FsManager().register();
