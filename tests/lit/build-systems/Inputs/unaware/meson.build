project('app', 'c', default_options: ['werror=true'])
executable('app', 'main.c', link_with: static_library('kernel', 'kernel.c'))
