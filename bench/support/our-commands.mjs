import { FsManager } from 'cucumber-fs';

new FsManager({ commands: true }).register();
