import { FsManager } from 'cucumber-fs';

new FsManager({ commands: true, failOnWarning: true }).register();
