import { Command, Option } from 'commander';
import { version } from '../../package.json';
import { useMapping, useReadOptions, wholeNumberFrom } from './reading-flags.ts';
import { appendTo, SETTINGS, type Settings, useSettings } from './settings.ts';

// Each command's module is imported when it runs, so that none waits for another's libraries.

function addServe(program: Command): Command {
  const command = program.command('serve', { isDefault: true }).description('start the dashboard');
  const settings = useSettings(command, Object.keys(SETTINGS) as (keyof Settings)[]);
  const [options, mapping] = [useReadOptions(command), useMapping(command)];
  return command.action(async () => (await import('./serve.ts')).serve(settings(), options(), mapping()));
}

function addFetchData(program: Command): void {
  const command = program
    .command('fetch-data')
    .description('download real data into the store')
    .argument('[source]', "such as wpp, the UN's data (default: IHME's file, saved as mortality_age.csv)")
    .option('--url <address>', 'another address for the file, or for the folder of a source of several files')
    .option('--out <folder>', 'only save the files there, without reading or storing them')
    .option('--list', 'show the sources');
  const settings = useSettings(command, ['store', 'mirror', 'workers', 'memoryMb']);
  command.action(async (source, flags) =>
    (await import('./fetch-data.ts')).fetchData(source, { ...flags, ...settings() }),
  );
}

function addRecipe(program: Command): void {
  const command = program
    .command('recipe')
    .description('write down what some files mean, to read them the same way again')
    .argument('<file...>', 'the files of one data set')
    .option('--out <file>', 'where to write (default: standard output)')
    .option('--name <name>', "the data set's name (default: from its files)");
  const [settings, options, mapping] = [
    useSettings(command, ['workers', 'memoryMb']),
    useReadOptions(command),
    useMapping(command),
  ];
  command.action(async (files, { out, name }) =>
    (await import('./recipe.ts')).writeRecipe(files, {
      ...settings(),
      out,
      name,
      options: options(),
      mapping: mapping(),
    }),
  );
}

function addExport(program: Command): void {
  const command = program
    .command('export')
    .description("write a page's figure to a file, with no server")
    .argument('<address>', "such as '/map?year=2020', or a whole address from Share")
    .requiredOption('--out <file>', 'where to write; it ends in .png, .svg, .csv or .json');
  const [settings, options, mapping] = [
    useSettings(command, [
      'data',
      'recipe',
      'store',
      'engine',
      'workers',
      'memoryMb',
      'queryMemoryMb',
      'timeout',
    ]),
    useReadOptions(command),
    useMapping(command),
  ];
  command.action(async (address, { out }) =>
    (await import('./export.ts')).exportFigure(address, out, settings(), options(), mapping()),
  );
}

function addQuery(program: Command): void {
  const command = program
    .command('query')
    .description('filter, group and chart a table')
    .argument('<file>', 'a table, - for standard input, or with --engine the name of an imported one')
    .option('--join <file>', 'join another table')
    .option('--on <column>', 'the column to join on, or LEFT=RIGHT; repeat it for more', appendTo)
    .option('--left', 'keep rows that have no match in the join')
    .option('--unpivot <first..last>', 'stack these columns into "name" (or "year") and "value"')
    .option('--derive <name=formula>', "such as 'share=a/b', 'all=sum(a..z)' or 'y=year(date)'", appendTo)
    .option('--where <filter>', "such as 'year<=2018', 'place in Peru,Chile' or 'x is missing'", appendTo)
    .option('--drop-missing', 'drop rows with any missing value')
    .option('--group-by <column>', 'repeat it for more', appendTo)
    .option('--agg <aggregate>', "such as 'count()', 'mean(COL)' or 'corr(A,B)'", appendTo)
    .option('--having <filter>', "a filter on the results, such as 'count()>5'", appendTo)
    .option('--select <columns>', 'only these columns, separated by commas')
    .option('--distinct', 'drop repeated rows')
    .option('--sort <column>', "lowest first; '-COL' or 'COL desc' for highest first", appendTo)
    .option('--limit <rows>', 'the first rows only', wholeNumberFrom(0))
    .option('--top <rows>', 'the highest rows by --sort, or else by the first aggregate', wholeNumberFrom(1))
    .addOption(
      new Option('--format <format>', '(default: table on a terminal, or else json)').choices([
        'table',
        'csv',
        'json',
      ]),
    )
    .option('--chart <file>', 'also draw the result, as .png or .svg')
    .addOption(new Option('--kind <kind>', 'the kind of chart').choices(['bar', 'line', 'scatter', 'pie']))
    .option('--x <column>', "the chart's column across")
    .option('--y <column>', "the chart's column of values")
    .option('--series <column>', 'split the chart by this column')
    .option('--log', 'use a log axis');
  const [settings, options] = [
    useSettings(command, ['workers', 'engine', 'memoryMb', 'queryMemoryMb']),
    useReadOptions(command),
  ];
  command.action(async (file, flags) =>
    (await import('./query.ts')).query(file, flags, { ...settings(), options: options() }),
  );
}

function addReport(program: Command): void {
  const command = program
    .command('report')
    .description('run a saved analysis, and write its tables, charts and page')
    .argument('<report>', 'the name of a report that comes with Graunt, or a .json file')
    .argument('[input...]', 'files or folders, or with --engine the names of imported tables')
    .requiredOption('--out <folder>', 'where to write')
    .option('--param <name=value>', "set one of the report's parameters", appendTo);
  const [settings, options] = [
    useSettings(command, ['workers', 'engine', 'memoryMb', 'queryMemoryMb']),
    useReadOptions(command),
  ];
  command.action(async (name, inputs, flags) =>
    (await import('./report.ts')).report(name, inputs, flags, { ...settings(), options: options() }),
  );
}

function addClickHouse(program: Command): void {
  const command = program
    .command('import')
    .description('stream files into ClickHouse')
    .argument('[file...]', 'files or folders')
    .option('--cluster <name>', "spread the rows over this cluster's shards")
    .option(
      '--name <name>',
      "the data set's name (default: from its first file); an import replaces one of the same name",
    );
  const [settings, options, mapping] = [
    useSettings(command, ['workers', 'engine', 'recipe']),
    useReadOptions(command),
    useMapping(command),
  ];
  command.action(async (files, flags) =>
    (await import('./import.ts')).importCommand(files, {
      ...flags,
      ...settings(),
      options: options(),
      mapping: mapping(),
    }),
  );

  const drop = program.command('drop').description('remove a data set from ClickHouse').argument('<name>');
  const dropSettings = useSettings(drop, ['engine']);
  drop.action(async (name) => (await import('./import.ts')).dropCommand(name, dropSettings()));
}

function addDemoRecords(program: Command): void {
  program
    .command('demo-records')
    .description('write synthetic death records and their population, to try')
    .argument('[folder]', 'where to write', '.')
    .action(async (folder) => (await import('./demo-records.ts')).writeDemoRecords(folder));
}

export function createProgram(): Command {
  const program = new Command('graunt')
    .description('A mortality dashboard. With no command, it serves.')
    .version(version)
    .showHelpAfterError('Add --help to see what this command takes.')
    .exitOverride();
  const serve = addServe(program);
  for (const add of [addFetchData, addRecipe, addExport, addQuery, addReport, addClickHouse, addDemoRecords])
    add(program);
  return program.addHelpText('after', () => `\n${serve.helpInformation()}`);
}
