/* Solves each of the DIMACS formulas that follow one another in a file. */
#include "driver.h"
#include "kissat.h"

enum { SATISFIABLE = 10 };

int main(int argc, char **argv) {
  require(argc == 2, "usage: kissat FILE");
  FILE *file = fopen(argv[1], "r");
  require(file != NULL, "open the input");
  int variables, clauses;
  while (fscanf(file, " p cnf %d %d", &variables, &clauses) == 2) {
    kissat *solver = kissat_init();
    for (int literal; clauses > 0; clauses -= literal == 0) {
      require(fscanf(file, "%d", &literal) == 1, "read a literal");
      kissat_add(solver, literal);
    }
    int satisfiable = kissat_solve(solver) == SATISFIABLE;
    uint64_t model = 0;
    for (int variable = 1; satisfiable && variable <= variables; variable++)
      model = mix(model, kissat_value(solver, variable) > 0);
    print_checksum(satisfiable ? "satisfiable" : "unsatisfiable", model);
    kissat_release(solver);
  }
  return 0;
}
