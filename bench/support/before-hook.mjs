// What it costs to have a `Before` hook at all, as a library must that gives each scenario a workspace.
import { Before } from '@cucumber/cucumber';

Before(() => undefined);
