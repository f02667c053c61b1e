/** What a stranger's text may set. */
import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { createContext, runScript } from 'z3-native';
import { Z3 } from 'z3-native/z3';
import { z3Release } from '../../scripts/lib/z3-release';
import { isFatalParameter, normalizeParameter } from '../../src/low-level/parameter-names';
import { dumpParameters, harmlessParameters, localParameters, pathParameters } from '../../src/smtlib/options/reviewed';
import { root, runCommand, scratchFolder } from '../support/helpers';

const folder = scratchFolder();
const reviewed = [...harmlessParameters, ...dumpParameters, ...pathParameters];
const bare = (name: string) => name.slice(name.indexOf('.') + 1);

test("each of Z3's global parameters has been looked at", () => {
  const sections = execFileSync(z3Release().executable, ['-p'], { encoding: 'utf8' }).split('[module] ');
  const names = sections.flatMap((section, i) =>
    Array.from(section.matchAll(/^ {4}(\S+)/gm), ([, name]) => (i > 0 ? `${/\w+/.exec(section)}.${name}` : name)),
  );
  expect(names.filter((name) => !isFatalParameter(name)).sort()).toEqual(reviewed.toSorted());
});

test("so has each of its solvers', tactics' and simplifiers'", () => {
  const c = Z3.mk_context(Z3.mk_config());
  const upTo = (length: number) => Array.from({ length }, (_, i) => i);
  const names = [
    Z3.solver_get_param_descrs(c, Z3.mk_solver(c)),
    Z3.optimize_get_param_descrs(c, Z3.mk_optimize(c)),
    Z3.fixedpoint_get_param_descrs(c, Z3.mk_fixedpoint(c)),
    ...upTo(Z3.get_num_tactics(c)).map((i) => Z3.tactic_get_param_descrs(c, Z3.mk_tactic(c, Z3.get_tactic_name(c, i)))),
    ...upTo(Z3.get_num_simplifiers(c)).map((i) =>
      Z3.simplifier_get_param_descrs(c, Z3.mk_simplifier(c, Z3.get_simplifier_name(c, i))),
    ),
  ].flatMap((descrs) =>
    upTo(Z3.param_descrs_size(c, descrs)).map((i) => Z3.get_symbol_string(c, Z3.param_descrs_get_name(c, descrs, i))),
  );
  Z3.del_context(c);
  const known = new Set([...reviewed, ...reviewed.map(bare), ...localParameters]);
  expect(names.map(normalizeParameter).filter((name) => !known.has(name) && !isFatalParameter(name))).toEqual([]);
});

const refusals = [
  ...pathParameters.flatMap((name) =>
    ['"stdout"', 'stderr', 'false', '"/dev/null"', '|""|', '0'].map((value) => [name, value]),
  ),
  ...dumpParameters.map((name) => [name, 'true']),
];

test('an option that leads to a file is refused, whatever its value, spelling and place', async () => {
  const places = (name: string, value: string) => [
    `(set-option :${name} ${value})`,
    `(|set-option| :${name.toUpperCase().replaceAll('_', '-')} ; comment\n ${value})`,
    `(check-sat-using (then simplify (! smt :${bare(name)} ${value})))`,
    `(declare-tactic t (using-params sat :${name} ${value}))`,
    `(query p :${bare(name)} ${value})`,
    `(assert ) (set-option :${name} ${value}))`,
    `(assert (oops (apply (with smt :${name} ${value}))))`,
  ];
  const channels = ['false', 'stdout', '"out"', '"stdout "'].map(
    (value) => `(set-option :regular-output-channel ${value})`,
  );
  for (const text of [...refusals.flatMap(([name, value]) => places(name, value)), ...channels])
    await expect(runScript(text), text).rejects.toMatchObject({ code: 'file-access' });
  using ctx = createContext();
  for (const [name, value] of refusals.filter(([, value]) => value !== '|""|'))
    for (const spelling of [name, bare(name), `other.${bare(name)}`])
      expect(() => new ctx.Optimize().fromString(`(set-option :${spelling} ${value})`), spelling).toThrow(
        /trusted: true/,
      );
});

test("a parameter of the loaded Z3 that is not on the list is refused, and another solver's is not", async () => {
  const program = `const smtlib = require('${root}/dist/bundle/smtlib.js');
    const { harmlessParameters, localParameters } = smtlib['smtlib/options/reviewed']();
    for (const [list, name] of [[harmlessParameters, 'smt.relevancy'], [localParameters, 'blast_mul']]) list.splice(list.indexOf(name), 1);
    const texts = ['(set-option :smt.relevancy 0)', '(apply (! bit-blast :blast-mul true))', '(set-option :incremental true)'];
    Promise.all(texts.map((text) => require('${root}').runScript(text).then(() => 'ran', ({ code }) => code))).then((all) => console.log(all.join()));`;
  expect((await runCommand(process.execPath, ['-e', program])).stdout).toBe('file-access,file-access,ran\n');
});

test('harmless text runs and makes no file, even if it mentions one', async () => {
  const text = `(set-info :filename "a")(set-info :notes (:trace true :log-file "b"))(get-option :trace_file_name)
    (set-option :trace false)(set-option :sat.drat.file "")(set-option :solver.proof.log "")(set-option :smt.qi.profile false)
    (set-option :diagnostic-output-channel "/dev/null")(set-option :regular-output-channel "stdout")(set-option :dump_models false)
    (declare-const |:file| Bool)(declare-const include Int)(assert (! (or |:file| (> include 0)) :output-file "c"))
    (echo "(include ""d"")")(check-sat)`;
  const program = `for (const backend of ['z3', 'yices'])
    require('${root}').runScript(process.argv[1], { backend }).then(({ answers }) => console.log(answers.join()));`;
  const { stdout } = await runCommand(process.execPath, ['-e', program, text], { cwd: folder });
  expect([stdout, readdirSync(folder)]).toEqual(['sat\nsat\n', []]);
});
