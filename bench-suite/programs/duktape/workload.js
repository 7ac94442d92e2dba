// Keeps the accounts of a shop. It avoids `sort`, whose pivots Duktape seeds from the clock.
var state;
function below(bound) {
  state = (state * 16807) % 2147483647;
  return state % bound;
}

function Account(name) {
  this.name = name;
  this.balance = 200;
  this.history = [];
}
Account.prototype.pay = function (amount) {
  if (amount > this.balance) throw new RangeError(this.name + " cannot pay " + amount);
  this.balance -= amount;
  this.history.push({ amount: amount, note: "order " + below(999).toString(16) });
};

function insert(tree, key) {
  if (!tree) return { key: key, left: null, right: null };
  if (key < tree.key) tree.left = insert(tree.left, key);
  else tree.right = insert(tree.right, key);
  return tree;
}
function depth(tree) {
  return tree ? 1 + Math.max(depth(tree.left), depth(tree.right)) : 0;
}

function round() {
  var accounts = {}, sum = 0, tree = null;
  for (var i = 0; i < 150; i++) {
    var name = "user" + below(30);
    try {
      (accounts[name] = accounts[name] || new Account(name)).pay(below(70));
    } catch (error) {
      sum += error.message.length;
    }
    tree = insert(tree, below(1000));
  }
  var copy = JSON.parse(JSON.stringify(accounts));
  var report = Object.keys(copy).map(function (name) {
    var large = copy[name].history.filter(function (entry) { return entry.amount > 20; });
    var total = large.reduce(function (total, entry) { return total + entry.amount; }, 0);
    return name.toUpperCase() + ": " + (total / 7).toFixed(2);
  }).join("\n");
  report.replace(/(\w+): (\d+)/g, "$2 $1").split("\n").forEach(function (line) {
    sum += parseInt(line, 10) + line.charCodeAt(line.indexOf(" ") + 5);
  });
  return sum + depth(tree) + eval("(function (x) { return x * " + below(9) + " + 1; })")(sum);
}

function main(seed, rounds) {
  state = seed;
  for (var sum = 0; rounds > 0; rounds--) sum = (sum * 31 + round()) >>> 0;
  return sum;
}
