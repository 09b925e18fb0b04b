// Cucumber's own parser, so that a feature is read here exactly as the run reads it.
import { createRequire } from 'node:module';
import type { Accepted } from '../../core/util/errors';
import { loadLibrary } from '../../core/util/libraries';

interface Located {
  location: { line: number };
}

export interface TableRow extends Located {
  id: string;
  cells: { value: string }[];
}

export interface StepNode extends Located {
  id: string;
  docString?: Located & { content: string; delimiter: string };
  dataTable?: { rows: TableRow[] };
}

interface Container {
  steps: StepNode[];
  examples?: { tableHeader?: TableRow; tableBody: TableRow[] }[];
}

interface FeatureChild {
  background?: Container;
  scenario?: Container & Located;
  rule?: { children: FeatureChild[] };
}

export interface GherkinDocument {
  uri?: string;
  feature?: { language: string; children: FeatureChild[] };
  comments: unknown[];
}

export interface CompiledStep {
  /** The step's, and in an Outline the row's. */
  astNodeIds: string[];
  argument?: { docString?: { content: string }; dataTable?: { rows: Pick<TableRow, 'cells'>[] } };
}

interface Library {
  Parser: new (builder: unknown, matcher: unknown) => { parse(text: string): GherkinDocument };
  AstBuilder: new (newId: () => string) => unknown;
  GherkinClassicTokenMatcher: new (language?: string) => unknown;
  compile(document: GherkinDocument, uri: string, newId: () => string): { steps: CompiledStep[] }[];
}

const CUCUMBER_ENTRY = /[/\\]cucumber[/\\]lib[/\\]index\.js$/;

/** From the Cucumber that has this builder: Gherkin is its dependency and not ours, and there may be two of it. */
export function loadGherkin(builder: unknown): Library {
  const hasBuilder = (file: string): boolean =>
    CUCUMBER_ENTRY.test(file) && require.cache[file]?.exports?.supportCodeLibraryBuilder === builder;
  return loadLibrary('@cucumber/gherkin', () => {
    const cucumber = Object.keys(require.cache ?? {}).find(hasBuilder) ?? require.resolve('@cucumber/cucumber');
    return createRequire(cucumber)('@cucumber/gherkin') as Library;
  });
}

export function parse(gherkin: Library, text: string, language?: string): GherkinDocument {
  let ids = 0;
  const builder = new gherkin.AstBuilder(() => String(ids++));
  return new gherkin.Parser(builder, new gherkin.GherkinClassicTokenMatcher(language)).parse(text);
}

/** Equal for two parses of one text, also where one came from another process. */
export function fingerprint({ feature, comments }: GherkinDocument): string {
  return JSON.stringify([feature, comments], (key, value: unknown) => (key === 'id' ? undefined : value));
}

function containersIn(children: FeatureChild[] = []): Container[] {
  return children.flatMap(({ background, scenario, rule }) =>
    rule ? containersIn(rule.children) : [(background ?? scenario)!],
  );
}

const stepsOf = ({ feature }: GherkinDocument): StepNode[] =>
  containersIn(feature?.children).flatMap(({ steps }) => steps);

const examplesOf = ({ feature }: GherkinDocument): { header: TableRow; row: TableRow }[] =>
  containersIn(feature?.children)
    .flatMap(({ examples }) => examples ?? [])
    .flatMap(({ tableHeader, tableBody }) => tableBody.map((row) => ({ header: tableHeader!, row })));

/** An Outline's names with their values in one row, in the order in which Gherkin fills them in. */
export type Parameters = [name: string, value: string][];

/** The step and the row of examples by their numbers, which stay when a block grows. Without a row, -1. */
export interface Position {
  step: number;
  row: number;
}

export function locateStep(
  document: GherkinDocument,
  { astNodeIds: [stepId, rowId] }: CompiledStep,
): { node?: StepNode; position: Position; parameters: Parameters } {
  const [steps, examples] = [stepsOf(document), examplesOf(document)];
  const position = {
    step: steps.findIndex(({ id }) => id === stepId),
    row: examples.findIndex(({ row }) => row.id === rowId),
  };
  const { header, row } = examples[position.row] ?? {};
  const parameters: Parameters = header?.cells.map(({ value }, i) => [value, row!.cells[i]!.value]) ?? [];
  return { node: steps[position.step], position, parameters };
}

/** The line of the scenario, or of its row of examples, that has the last of these ids. */
export function lineOfRun(document: GherkinDocument, astNodeIds: string[]): number | undefined {
  const nodes = [...containersIn(document.feature?.children), ...examplesOf(document).map(({ row }) => row)];
  return (nodes as Partial<TableRow>[]).find(({ id }) => id === astNodeIds.at(-1))?.location?.line;
}

/** The block that the step would be given. */
export function blockAt(gherkin: Library, document: GherkinDocument, { step, row }: Position): Accepted {
  const [stepId, rowId] = [stepsOf(document)[step]?.id, examplesOf(document)[row]?.row.id];
  const { docString, dataTable } = gherkin
    .compile(document, '', () => '')
    .flatMap(({ steps }) => steps)
    .find(({ astNodeIds }) => astNodeIds[0] === stepId && astNodeIds[1] === rowId)!.argument!;
  return docString
    ? { docString: docString.content }
    : { rows: dataTable!.rows.map(({ cells }) => cells.map(({ value }) => value)) };
}
