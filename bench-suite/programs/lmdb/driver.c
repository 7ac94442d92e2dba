/* Runs transactions of random operations on an LMDB database in a temporary file. */
#include "driver.h"
#include "lmdb.h"
#include <unistd.h>

enum { OPERATIONS_PER_TRANSACTION = 1000, KEYS = 30000, LONGEST_VALUE = 64, SCAN = 20 };

static uint64_t operate(MDB_cursor *cursor, uint64_t *state, uint64_t sum) {
  static char filler[LONGEST_VALUE];
  char name[] = "user:0000";
  for (uint32_t id = random_below(state, KEYS), digit = 8; id; id /= 26)
    name[digit--] = (char)('a' + id % 26);
  MDB_val key = {sizeof name, name}, value = {random_below(state, LONGEST_VALUE), filler};

  uint32_t choice = random_below(state, 10);
  if (choice < 4) {
    require(mdb_cursor_put(cursor, &key, &value, 0) == MDB_SUCCESS, "put");
  } else if (mdb_cursor_get(cursor, &key, &value, MDB_SET_RANGE) == MDB_SUCCESS) {
    sum = mix(sum, value.mv_size);
    if (choice == 8)
      require(mdb_cursor_del(cursor, 0) == MDB_SUCCESS, "delete");
    for (int i = 0; choice == 9 && i < SCAN && !mdb_cursor_get(cursor, &key, &value, MDB_NEXT); i++)
      sum = mix(sum, value.mv_size);
  }
  return sum;
}

int main(int argc, char **argv) {
  require(argc == 3, "usage: lmdb SEED TRANSACTIONS");
  uint64_t state = (uint64_t)atoi(argv[1]), sum = 0;
  char path[] = P_tmpdir "/lmdb-XXXXXX";
  require(mkstemp(path) >= 0, "create the database");
  MDB_env *env;
  require(!mdb_env_create(&env) && !mdb_env_set_mapsize(env, 64 << 20), "create the environment");
  require(!mdb_env_open(env, path, MDB_NOSUBDIR | MDB_NOLOCK | MDB_NOSYNC | MDB_WRITEMAP, 0600),
          "open the database");
  unlink(path);

  for (int left = atoi(argv[2]); left > 0; left--) {
    MDB_txn *transaction;
    MDB_dbi table;
    MDB_cursor *cursor;
    require(!mdb_txn_begin(env, NULL, 0, &transaction), "begin");
    require(!mdb_dbi_open(transaction, NULL, 0, &table), "open the table");
    require(!mdb_cursor_open(transaction, table, &cursor), "open a cursor");
    for (int i = 0; i < OPERATIONS_PER_TRANSACTION; i++)
      sum = operate(cursor, &state, sum);
    require(!mdb_txn_commit(transaction), "commit");
  }
  mdb_env_close(env);
  print_checksum("found", sum);
  return 0;
}
