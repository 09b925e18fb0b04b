import { js } from '../../../support/commands';
import { onDiskAndInMemory, put, scenarios } from '../../../support/run';

const has = (lines, subject = 'file "a"') => `Then ${subject} should contain these lines in any order:\n${lines}`;

onDiskAndInMemory('lines in any order', ({ passes, fails }) => {
  const given = put({ a: 'b 1\r\n\nb 2\nextra\na\n' });

  it('are paired one to one', () => passes(given, has('b <regexp:\\d/>\nb 1\n\na\n'), has('| a |\n| b 2 |')));

  it('are whole, and count once each', () =>
    fails(
      [given, has('a\na\nextr\n<regexp:z+/>')],
      '"a" lacks 3 of 4 whole lines',
      '- "a"   (1 line fits, too few for all that are listed)\n- "extr"   (nearest: "extra")\n- "<regexp:z+/>"',
    ));

  it('must be given', async () => {
    await fails([given, has(' ')], 'would check nothing');
    await fails([given, has('| a | b |')], 'one line, in one cell');
  });
});

describe('lines of output in any order', () => {
  it('are those of one stream', async () => {
    const { passes, fails } = scenarios({ options: { commands: true } }, [js("console.log('b'); console.error('a')")]);
    await passes(has('a\nb', 'the output'));
    await fails(has('a\nb', 'the stdout'), 'The stdout lacks 1 of 2 whole lines', '- "a"');
  });
});

onDiskAndInMemory('"should not be the same"', ({ passes, fails }) => {
  const given = put({ 'a/x': '1', 'b/x': '2', 'c/x': '1' });

  it('needs both to be there, of that kind, and to differ', async () => {
    await passes(given, 'Then directory "a" should not be the same as "b"');
    await fails([given, 'Then directory "a" should not be the same as "c"'], 'is the same as "c"');
    await fails([given, 'Then file "a/x" should not be the same as "a/y"'], '"a/y" does not exist');
    await fails([given, 'Then file "a/x" should not be the same as "b"'], '"b" is a directory');
  });
});
