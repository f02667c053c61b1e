#include "solvers/cvc5/grammars.h"

#include "handles/side-table.h"
#include "solvers/cvc5/errors.h"
#include "solvers/cvc5/terms.h"

namespace bridge::cvc5 {
namespace {

// It holds no references, which would outlive the manager. A sort's hash is its id.
struct GrammarRecord {
  std::vector<uint64_t> variableSorts;
  uint64_t startSort;
  uint64_t start;
  // For each symbol, the variables in each of its rules.
  std::unordered_map<uint64_t, std::vector<TermIds>> rules;
};

auto& records = SideTable<std::shared_ptr<GrammarRecord>>::make();

uint64_t sortIdOf(void* term) { return sort_hash(Sort(term_get_sort(term))); }

std::vector<uint64_t> sortIdsOf(std::span<void* const> terms) {
  std::vector<uint64_t> ids;
  for (void* term : terms) ids.push_back(sortIdOf(term));
  return ids;
}

void noteRule(void* grammar, void* symbol, TermIds variables) {
  records.get(grammar)->rules[term_get_id(symbol)].push_back(std::move(variables));
}

}  // namespace

void* makeGrammar(void* solver, uint64_t variableCount, void* const* variables,
                  uint64_t symbolCount, void* const* symbols) {
  void* grammar = mk_grammar(solver, variableCount, variables, symbolCount, symbols);
  if (!grammar) return nullptr;
  GrammarRecord record{
      sortIdsOf({variables, variableCount}), sortIdOf(symbols[0]), term_get_id(symbols[0]), {}};
  for (void* symbol : std::span(symbols, symbolCount)) record.rules[term_get_id(symbol)];
  records.set(grammar, std::make_shared<GrammarRecord>(std::move(record)));
  return grammar;
}

void addRule(void* grammar, void* symbol, void* rule) {
  grammar_add_rule(grammar, symbol, rule);
  if (!lastError()) noteRule(grammar, symbol, freeVariablesOf(rule));
}

void addRules(void* grammar, void* symbol, uint64_t size, void* const* rules) {
  grammar_add_rules(grammar, symbol, size, rules);
  if (lastError()) return;
  for (void* rule : std::span(rules, size)) noteRule(grammar, symbol, freeVariablesOf(rule));
}

void addAnyConstant(void* grammar, void* symbol) {
  grammar_add_any_constant(grammar, symbol);
  if (!lastError()) noteRule(grammar, symbol, {});
}

void addAnyVariable(void* grammar, void* symbol) {
  grammar_add_any_variable(grammar, symbol);
  if (lastError()) return;
  if (std::ranges::count(records.get(grammar)->variableSorts, sortIdOf(symbol)) > 0) {
    noteRule(grammar, symbol, {});
  }
}

bool isWellFounded(void* grammar) {
  const auto record = records.get(grammar);
  TermIds open{record->start};
  for (std::vector<uint64_t> pending{record->start}; !pending.empty();) {
    const auto& rules = record->rules[pending.back()];
    pending.pop_back();
    for (const TermIds& rule : rules) {
      for (uint64_t id : rule) {
        if (record->rules.contains(id) && open.insert(id).second) pending.push_back(id);
      }
    }
  }
  const auto ends = [&](const TermIds& rule) {
    return std::ranges::none_of(rule, [&](uint64_t id) { return open.contains(id); });
  };
  for (;;) {
    const auto next = std::ranges::find_if(
        open, [&](uint64_t symbol) { return std::ranges::any_of(record->rules[symbol], ends); });
    if (next == open.end()) return open.empty();
    open.erase(next);
  }
}

bool fitsFunction(void* grammar, std::span<void* const> variables, void* sort) {
  const auto record = records.get(grammar);
  return record->startSort == sort_hash(sort) &&
         (record->variableSorts.empty() || record->variableSorts == sortIdsOf(variables));
}

}  // namespace bridge::cvc5
