/* An in-memory shop: bulk loads, point transactions, reports and maintenance. */
#include "driver.h"
#include "sqlite3.h"
#include <string.h>

enum { ORDERS_PER_CUSTOMER = 8, ORDERS_PER_TRANSACTION = 20, PRODUCTS = 200, DAYS = 1000 };

static sqlite3 *db;
static uint64_t state, sum;

static int absorb_row(void *unused, int columns, char **values, char **names) {
  (void)unused, (void)names;
  for (int i = 0; i < columns; i++)
    sum = values[i] ? mix_bytes(sum, values[i], strlen(values[i])) : mix(sum, 0);
  return 0;
}

static void execute(const char *sql) {
  int status = sqlite3_exec(db, sql, absorb_row, NULL, NULL);
  require(status == SQLITE_OK, sqlite3_errmsg(db));
}

/* Runs `sql` `times` times, with a random number below bounds[i] for parameter i + 1. */
static void repeat(const char *sql, uint32_t times, const uint32_t *bounds) {
  sqlite3_stmt *statement;
  require(sqlite3_prepare_v2(db, sql, -1, &statement, NULL) == SQLITE_OK, sql);
  while (times--) {
    for (int i = 0; i < sqlite3_bind_parameter_count(statement); i++)
      sqlite3_bind_int64(statement, i + 1, random_below(&state, bounds[i]));
    while (sqlite3_step(statement) == SQLITE_ROW)
      sum = mix(sum, (uint64_t)sqlite3_column_int64(statement, 0));
    require(sqlite3_reset(statement) == SQLITE_OK, sql);
  }
  sqlite3_finalize(statement);
}

static const char *const reports[] = {
    "SELECT city, count(*), sum(price * amount) FROM orders JOIN customers c ON c.id = customer "
    "GROUP BY city ORDER BY 3 DESC, 1",
    "SELECT name FROM customers c WHERE NOT EXISTS "
    "(SELECT 1 FROM orders WHERE customer = c.id AND amount > 6) ORDER BY name, id LIMIT 50",
    "SELECT count(DISTINCT product), avg(price) FROM orders WHERE note LIKE '%7_3%'",
    "SELECT max(running) FROM (SELECT sum(amount) OVER (PARTITION BY product ORDER BY day, id) "
    "AS running FROM orders WHERE day < 300)",
    "WITH RECURSIVE weeks(start) AS (SELECT 0 UNION ALL SELECT start + 7 FROM weeks WHERE "
    "start < 990) SELECT (SELECT total(price) FROM orders WHERE day BETWEEN start AND start + 6) "
    "FROM weeks",
    "UPDATE orders SET price = price * 11 / 10, note = upper(note) WHERE product % 5 = 0",
    "DELETE FROM orders WHERE day < 200",
    "SELECT count(*), sum(price), max(note) FROM orders",
};

int main(int argc, char **argv) {
  require(argc == 3, "usage: sqlite SEED ORDERS");
  state = (uint64_t)atoi(argv[1]);
  uint32_t orders = (uint32_t)atoi(argv[2]), customers = orders / ORDERS_PER_CUSTOMER;
  require(sqlite3_open(":memory:", &db) == SQLITE_OK, "open");
  execute("CREATE TABLE customers(id INTEGER PRIMARY KEY, name TEXT, city TEXT, balance INT);"
          "CREATE TABLE orders(id INTEGER PRIMARY KEY, customer INT, product INT, day INT,"
          " amount INT CHECK (amount > 0), price INT, note TEXT);"
          "CREATE INDEX by_customer ON orders(customer, day); BEGIN");
  repeat("INSERT INTO customers VALUES (NULL, printf('name %x', ?), 'city ' || ?, 0)", customers,
         (uint32_t[]){1u << 30, 40});
  repeat("INSERT INTO orders VALUES (NULL, 1 + ?, ?, ?, 1 + ?, ?, 'reference ' || ?)", orders,
         (uint32_t[]){customers, PRODUCTS, DAYS, 9, 10000, 1u << 30});
  execute("COMMIT; CREATE INDEX by_day ON orders(day); CREATE INDEX by_name ON customers(name)");
  repeat("SELECT price FROM orders WHERE customer = ? ORDER BY day DESC, id LIMIT 3", orders / 4,
         &customers);
  for (uint32_t i = 0; i < orders / ORDERS_PER_TRANSACTION; i++) {
    char *sql = sqlite3_mprintf(
        "BEGIN; UPDATE customers SET balance = balance + (SELECT total(price) FROM orders "
        "WHERE customer = customers.id) WHERE id = %u; COMMIT", random_below(&state, customers));
    execute(sql);
    sqlite3_free(sql);
  }
  for (size_t i = 0; i < sizeof reports / sizeof *reports; i++) {
    execute(reports[i]);
    print_checksum("report", sum);
  }
  return sqlite3_close(db);
}
