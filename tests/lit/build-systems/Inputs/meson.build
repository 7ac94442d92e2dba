project('app', 'c', default_options: ['buildtype=release', 'werror=true'])
sources = ['kernel.c', 'main.c']

executable('plain', sources)
executable('with', sources, dependencies: dependency('dde'))
executable('with-lto', sources, dependencies: dependency('dde-lto'),
           override_options: ['b_lto=true'], build_by_default: false)
