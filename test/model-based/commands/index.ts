import { assertionCommands } from './assertions';
import { checkCommands } from './checks';
import type { Command } from './command';
import { copyCommands } from './copies';
import { disturbanceCommands } from './disturbances';
import { enumerationCommands } from './enumeration';
import { optimizationCommands } from './optimization';
import { propagatorCommands } from './propagators';
import { solverCommands } from './solvers';
import { tacticCommands } from './tactics';

export const commands: Record<string, Command> = {
  ...assertionCommands,
  ...checkCommands,
  ...solverCommands,
  ...enumerationCommands,
  ...optimizationCommands,
  ...propagatorCommands,
  ...tacticCommands,
  ...copyCommands,
  ...disturbanceCommands,
};
