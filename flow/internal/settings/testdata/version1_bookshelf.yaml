version: 1
bookshelf: n100.blocks
pl: [a.pl, b.pl]
outline: [450, 460]
white_space: 0.15
