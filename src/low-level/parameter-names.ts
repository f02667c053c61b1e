/**
 * Parameters with which Z3 can end the process: at a limit, after a failed self-check or a dump, by reading freed memory
 * for an explanation, or by taking over SIGINT.
 */
const fatalParameter =
  /(^|\.)(memory_max_size|memory_max_alloc_count|print_aig|known_sat_assignment_file_name|generate_explanations|ctrl_c)$/;

export function normalizeParameter(name: string): string {
  return name.replace(/^:/, '').replaceAll('-', '_').toLowerCase();
}

export function isFatalParameter(name: string): boolean {
  return fatalParameter.test(normalizeParameter(name));
}
