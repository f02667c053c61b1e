import { join } from 'node:path';
import ts from 'typescript';
import { root } from './helpers';

const options = {
  strict: true,
  noEmit: true,
  module: ts.ModuleKind.NodeNext,
  target: ts.ScriptTarget.ES2022,
  types: ['node'],
};

/** The errors in files that are compiled strictly. */
export function compileFiles(paths: string[]) {
  const program = ts.createProgram(paths, options);
  return paths
    .flatMap((path) => program.getSemanticDiagnostics(program.getSourceFile(path)))
    .map(({ file, messageText }) => `${file?.fileName}: ${ts.flattenDiagnosticMessageText(messageText, ' ')}`);
}

/** Compiles a program strictly, as a file of this package. Returns the errors by line, from 0. The package's declarations must have none. */
export function compile(source: string) {
  const path = join(root, 'test', 'program-in-memory.ts');
  const host = ts.createCompilerHost(options);
  const { getSourceFile } = host;
  host.getSourceFile = (name, version) =>
    name === path ? ts.createSourceFile(name, source, version) : getSourceFile(name, version);
  const program = ts.createProgram([path], options, host);
  const file = program.getSourceFile(path) as ts.SourceFile;
  const declarations = program
    .getSourceFiles()
    .filter(({ fileName }) => fileName.includes('/dist/') && !fileName.includes('/node_modules/'));
  const [fault] = declarations.flatMap((each) => program.getSemanticDiagnostics(each));
  if (fault) throw new Error(`${fault.file?.fileName}: ${ts.flattenDiagnosticMessageText(fault.messageText, ' ')}`);
  const errors = new Map<number, string>();
  for (const { start = 0, messageText } of [
    ...program.getSyntacticDiagnostics(file),
    ...program.getSemanticDiagnostics(file),
  ])
    errors.set(file.getLineAndCharacterOfPosition(start).line, ts.flattenDiagnosticMessageText(messageText, ' '));
  return errors;
}
