/** Z3's interpreter takes an option only by making it global. This undoes that. */
import { retireAllLanes } from '../../lanes/lanes';
import { addon } from '../../low-level/addon';
import { parameterChoices } from '../../low-level/parameter-choices';
import { Z3 } from '../../low-level/z3';
import { dumpParameters, harmlessParameters, pathParameters } from '../../smtlib/options/reviewed';

/** What Z3 shows for a parameter that is not set and has no default. */
const UNSET = 'default';

const shown = (name: string): string => Z3.global_param_get(name) as string;

/** Z3 shows small and large doubles with an exponent, but reads none. */
function put(name: string, value: string): void {
  const hasExponent = /^[\d.]+e[-+]\d+$/.test(value);
  const plain = { useGrouping: false, maximumSignificantDigits: 6 };
  Z3.global_param_set(name, hasExponent ? Number(value).toLocaleString('en', plain) : value);
}

/** The value as the program wrote it, if Z3 still shows that one. */
function chosen(name: string, value: string): string | undefined {
  const { text } = parameterChoices.get(name) ?? {};
  return text === value || (text && Number(Number(text).toPrecision(6)) === Number(value)) ? text : undefined;
}

/** Only a reset makes a parameter unset again. The others, whoever has set them, are then set anew. */
function resetTo(earlier: ReadonlyMap<string, string>): void {
  const names = new Set([...parameterChoices.keys(), ...harmlessParameters, ...dumpParameters, ...pathParameters]);
  for (const name of earlier.keys()) names.add(name);
  const values = Array.from(names, (name) => [name, earlier.get(name) ?? Z3.global_param_get(name)] as const);
  Z3.global_param_reset_all();
  for (const [name, value] of values) {
    if (value === null) continue;
    const text = chosen(name, value);
    if (text !== undefined || Z3.global_param_get(name) !== value) put(name, text ?? value);
  }
}

interface Loan {
  /** The program's value. */
  readonly earlier: string;
  /** What the parameter and the program's choice were left at. If either has changed, the program has set it since. */
  readonly left: string;
  readonly choice: object | undefined;
}

/** One script's global parameters. Names are normalized, and known to Z3. */
export class ScriptParameters {
  private readonly values = new Map<string, string>();
  private readonly loans = new Map<string, Loan>();

  /** What the script has set so far. */
  snapshot(): ReadonlyMap<string, string> {
    return new Map(this.values);
  }

  /** Does synchronous work that may set a parameter. */
  setting<Result>(name: string, work: () => Result): Result {
    const [earlier, unchanged] = [this.programValue(name), shown(name)];
    try {
      return work();
    } finally {
      if (shown(name) !== unchanged) this.values.set(name, shown(name));
      this.loans.set(name, { earlier, left: shown(name), choice: parameterChoices.get(name) });
    }
  }

  /** Goes back to a snapshot. */
  rewind(values: ReadonlyMap<string, string>): void {
    this.restore();
    this.values.clear();
    for (const [name, value] of values) this.setting(name, () => put(name, value));
  }

  /** Leaves the process's parameters as the program has set them. */
  restore(): void {
    if (this.loans.size === 0) return;
    const earlier = new Map(Array.from(this.loans.keys(), (name) => [name, this.programValue(name)]));
    this.loans.clear();
    // Running solvers would see a reset, and a module's parameter means the same at their default as unset.
    const needsReset = [...earlier].some(([name, value]) => value === UNSET || !name.includes('.'));
    if (needsReset || addon.executingJobs() === 0) resetTo(earlier);
    else for (const [name, value] of earlier) put(name, chosen(name, value) ?? value);
    // A solver that was built meanwhile has copied them.
    if ([...earlier.keys()].some((name) => !name.startsWith('pp.'))) retireAllLanes();
  }

  private programValue(name: string): string {
    const [loan, value] = [this.loans.get(name), shown(name)];
    return loan?.left === value && loan.choice === parameterChoices.get(name) ? loan.earlier : value;
  }
}
