project('app', 'c', default_options: ['werror=true'])
executable('app', 'kernel.c', 'main.c')
