-- A mix of what Lua programs do. Arguments: SEED ROUNDS.
local seed, rounds = ...
math.randomseed(tonumber(seed))
local random = math.random

local Node = {}
Node.__index = Node

function Node.grow(depth)
  local node = setmetatable({ value = random(100) }, Node)
  if depth > 0 then
    node.left, node.right = Node.grow(depth - 1), Node.grow(depth - random(2))
  end
  return node
end

function Node:sum()
  return self.value + (self.left and self.left:sum() + self.right:sum() or 0)
end

local function trees()
  local total = 0
  for _ = 1, 8 do total = total + Node.grow(12):sum() end
  return total
end

local function words()
  local syllables = { "an", "ber", "co", "den", "el", "fi", "gor", "hu", "is", "jo" }
  local parts = {}
  for i = 1, 4000 do
    parts[i] = syllables[random(10)] .. syllables[random(10)] .. syllables[random(10)]:rep(random(0, 1))
  end
  local text, counts, distinct = table.concat(parts, " "), {}, {}
  for word in text:gmatch("%a+") do counts[word] = (counts[word] or 0) + 1 end
  for word in pairs(counts) do distinct[#distinct + 1] = word end
  table.sort(distinct, function(a, b)
    if counts[a] ~= counts[b] then return counts[a] > counts[b] end
    return a < b
  end)
  local titled = text:gsub("(%a)(%a*)", function(first, rest) return first:upper() .. rest end)
  return ("%s:%d:%s"):format(distinct[1], #distinct, titled:sub(-12))
end

local function matrices()
  local size, a, product = 48, {}, {}
  for i = 1, size do
    a[i] = {}
    for j = 1, size do a[i][j] = random() end
  end
  for i = 1, size do
    local row = {}
    for j = 1, size do
      local sum = 0.0
      for k = 1, size do sum = sum + a[i][k] * a[k][j] end
      row[j] = math.sqrt(sum)
    end
    product[i] = row
  end
  return ("%.9f"):format(product[size][size])
end

local function primes()
  local limit, composite, total = 30000 + random(1000), {}, 0
  local function sieve()
    for n = 2, limit do
      if not composite[n] then
        for multiple = n * n, limit, n do composite[multiple] = true end
        coroutine.yield(n)
      end
    end
  end
  for prime in coroutine.wrap(sieve) do total = (total * 31 ~ prime) & 0xffffff end
  return total
end

local function compiled()
  local total = 0
  for _ = 1, 200 do
    local source = ("local t = {} for i = 1, %d do t[#t + 1] = i %% %d end return #t + t[1]")
    total = total + load(source:format(random(20), random(9)))()
  end
  return total
end

for _ = 1, tonumber(rounds) do
  print(trees(), words(), matrices(), primes(), compiled())
end
