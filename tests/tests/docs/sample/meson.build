project('app', 'c')
sources = ['app.c']
executable('app', sources)
