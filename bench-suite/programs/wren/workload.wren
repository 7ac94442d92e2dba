// A game's logic: creatures that act in fibers, and a log that is counted and ranked.
var State = Seed
var Below = Fn.new {|bound|
  State = (State * 16807) % 2147483647
  return State % bound
}

class Creature {
  construct new(name) {
    _name = name
    _health = 30 + Below.call(40)
  }
  name { _name }
  health { _health }
  strength { 1 + Below.call(4) }
  hurt(amount) { _health = _health - amount }
  act(others) {
    return Fiber.new {
      while (_health > 0) {
        var target = others[Below.call(others.count)]
        target.hurt(strength)
        Fiber.yield(target.health > 0 ? "%(_name) hits %(target.name)" : "%(_name) misses")
      }
    }
  }
}

class Troll is Creature {
  construct new(name) { super(name + "-troll") }
  strength { super.strength * 2 }
  hurt(amount) { super.hurt((amount / 2).ceil) }
}

var creatures = (1..60).map {|i| (i % 4 == 0 ? Troll : Creature).new("c%(i)") }.toList
var fibers = creatures.map {|creature| creature.act(creatures) }.toList
var counts = {}
for (turn in 1..25) {
  for (fiber in fibers.where {|fiber| !fiber.isDone }) {
    var event = fiber.call()
    if (event is String) {
      for (word in event.split(" ")) counts[word] = (counts[word] || 0) + 1
    }
  }
}
var ranks = counts.keys.map {|word| [counts[word], word] }.toList
ranks.sort {|a, b| a[0] > b[0] }
System.print(ranks.take(20).join(", "))
System.print(creatures.reduce(0) {|total, creature| total + creature.health })
