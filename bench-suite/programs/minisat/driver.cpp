// Solves each formula of a file of DIMACS formulas.
#include "driver.h"
#include "minisat/simp/SimpSolver.h"

using namespace Minisat;

int main(int argc, char **argv) {
  require(argc == 2, "usage: minisat FILE");
  FILE *file = fopen(argv[1], "r");
  require(file != nullptr, "open the input");
  uint64_t sum = 0;
  for (int variables, clauses; fscanf(file, " p cnf %d %d", &variables, &clauses) == 2;) {
    SimpSolver solver;
    while (solver.nVars() < variables)
      solver.newVar();
    while (clauses--) {
      vec<Lit> clause;
      for (int literal; fscanf(file, "%d", &literal) == 1 && literal;)
        clause.push(mkLit(abs(literal) - 1, literal < 0));
      solver.addClause(clause);
    }
    bool satisfiable = solver.solve();
    sum = mix(mix(sum, satisfiable), solver.conflicts);
  }
  print_checksum("answers", sum);
}
