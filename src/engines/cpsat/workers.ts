/** How many threads CP-SAT gets. */
import { addon } from '../../low-level/addon';
import { usableCores } from '../../low-level/cores';
import type { Plan } from './plan';

/** Workers run different methods, and it takes this many to have all the main ones. That pays even on one core. */
const FEWEST = 8;

/** More only repeat the methods, each with its own copy of the problem. */
const MOST = 16;

/** What one step of niceness divides a thread's share of a busy machine by. */
const WEIGHT_PER_STEP = 1.25;

/** Seconds in which one worker settles most small problems. */
export const MOMENT = 0.03;

export const isSmall = ({ variables, statements }: Plan): boolean => variables.length + statements.length < 500;

export const workersFor = (freeCores: number): number => Math.min(Math.max(FEWEST, freeCores), MOST);

/** Its workers together must not crowd out the event loop, or the others in a race. */
export function crewOf(wanted = 0): { workers: number; niceness: number } {
  const free = usableCores() - addon.executingJobs();
  const workers = wanted || workersFor(free);
  const crowding = workers / Math.max(1, free - 1);
  return { workers, niceness: Math.max(0, Math.round(Math.log(crowding) / Math.log(WEIGHT_PER_STEP))) };
}
