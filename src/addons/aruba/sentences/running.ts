import { runLine } from '../../commands/run';
import { runScriptWith } from '../../commands/script';
import { Session } from '../../commands/session';
import { setStopSignal, stopOnOutput } from '../../commands/stopping';
import { waitingTopic } from '../../commands/sentences/topic';
import { anySeconds, command, commandFrom, script, signal } from '../../commands/sentences/fragments';
import { choice, fragment, optional, typedDocString, unexpanded } from '../../../core/steps/fragments';
import { sentence } from '../../../core/steps/sentence';
import { action } from '../../../core/steps/step';

const shell = unexpanded(fragment('`([^`]+)`', '`SHELL`', String));
// What Aruba's `I successfully run` takes, and the sentence of the `commands` option does not.
const shortSeconds = fragment(String.raw`(\.[0-9]+|[0-9]+\.) seconds?`, '(.N|N.) seconds', Number);
const withBackticks = commandFrom(fragment('`([^`]*`.*)`', '`CMD with `backticks``', String));

export const arubaRunning = waitingTopic('Aruba: starting and stopping', [
  action({
    id: 'aruba-run-script-with',
    sentence: sentence`I run the following commands|script with|in ${shell}${script}`,
    summary: 'SHELL is the interpreter, unless the doc string has a `#!` line.',
    example: 'I run the following script with `node`:\nconsole.log(1)',
    run: runScriptWith,
  }),
  action({
    id: 'aruba-run-for',
    sentence: sentence`I successfully run ${command} for up to ${shortSeconds}`,
    summary: 'The number may begin or end with its point.',
    example: 'I successfully run `node --version` for up to 30. seconds',
    run: (workspace, line, seconds) => runLine(workspace, line, { seconds, successfully: true }),
  }),
  action({
    id: 'aruba-run-with-backticks',
    sentence: sentence`I successfully run ${withBackticks}${optional(' for up to ', anySeconds)}`,
    summary: 'CMD may hold backticks.',
    example: "I successfully run `node -p '`text`'`",
    run: (workspace, line, seconds) => runLine(workspace, line, { seconds, successfully: true }),
  }),
  action({
    id: 'aruba-stop-command-on-output',
    sentence: sentence`I stop the command[ started last] if ${choice('output', 'stdout', 'stderr')} contains${unexpanded(typedDocString)}`,
    summary: 'Ends it once it has written the text, or its time has run out. It checks nothing.',
    example: 'I stop the command if stdout contains:\nListening',
    run: stopOnOutput,
  }),
  action({
    id: 'aruba-exit-timeout',
    sentence: sentence`the [default ]aruba exit timeout is ${anySeconds}`,
    summary: 'The time limit of later commands. One that runs out of it is ended, and the scenario goes on.',
    example: 'the default aruba exit timeout is 5 seconds',
    run: (workspace, seconds) => workspace.state(Session).changeSettings({ seconds, isTimeoutAllowed: true }),
  }),
  action({
    id: 'aruba-io-wait-timeout',
    sentence: sentence`the [default ]aruba io wait timeout is ${anySeconds}`,
    summary: 'Changes nothing: a check here waits for the whole output, where Aruba pauses for it.',
    example: 'the default aruba io wait timeout is 0.5 seconds',
    run: () => undefined,
  }),
  action({
    id: 'aruba-stop-signal',
    sentence: sentence`the [default ]aruba stop signal is ${signal}`,
    summary: 'Later commands are ended with it.',
    example: 'the default aruba stop signal is "HUP"',
    run: setStopSignal,
  }),
  action({
    id: 'aruba-start-up-time',
    sentence: sentence`I wait ${anySeconds} for a|the command to start up`,
    summary: 'Each later step that starts a command pauses that long, or until the command ends.',
    example: 'I wait 2 seconds for a command to start up',
    run: (workspace, startUpSeconds) => workspace.state(Session).changeSettings({ startUpSeconds }),
  }),
]);
