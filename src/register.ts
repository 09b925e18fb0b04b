import { FsManager } from './core/runners/manager';

new FsManager().register();
