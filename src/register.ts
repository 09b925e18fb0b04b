import { FsManager } from './core/runners/register';

new FsManager().register();
