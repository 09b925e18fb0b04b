import 'cucumber-fs/register';
