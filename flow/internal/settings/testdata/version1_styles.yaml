version: 1
style: banks
keep: earlier.def
