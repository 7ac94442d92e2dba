/* Runs a Lua script, which gets the remaining arguments as `...`. */
#include "driver.h"
#include "lauxlib.h"
#include "lualib.h"

int main(int argc, char **argv) {
  require(argc >= 2, "usage: lua SCRIPT [ARGUMENT...]");
  lua_State *lua = luaL_newstate();
  luaL_openlibs(lua);
  int status = luaL_loadfile(lua, argv[1]);
  if (status == LUA_OK) {
    for (int i = 2; i < argc; i++)
      lua_pushstring(lua, argv[i]);
    status = lua_pcall(lua, argc - 2, 0, 0);
  }
  require(status == LUA_OK, status == LUA_OK ? "" : lua_tostring(lua, -1));
  lua_close(lua);
  return 0;
}
