package tcl

import (
	"slices"
	"strconv"
	"strings"
)

func listCommands() commandTable {
	return commandTable{
		"list":    define("?arg ...?", (*Interp).Join),
		"concat":  define("?arg ...?", (*Interp).concat),
		"llength": define("list", func(in *Interp, args []string) string { return strconv.Itoa(len(in.List(args[0]))) }).countsOwnWork(),
		"lindex":  define("list ?index ...?", func(in *Interp, args []string) string { return in.itemAt(args[0], args[1:]) }).countsOwnWork(),
		"lappend": define("varName ?value ...?", func(in *Interp, args []string) string { return in.Append(args[0], args[1:]...) }),
		"lrange": define("list first last", func(in *Interp, args []string) string {
			items := in.List(args[0])
			from, to := in.span(args[1], args[2], len(items))
			return in.Join(items[from:to])
		}).countsOwnWork(),
		"lreplace": define("list first last ?element ...?", func(in *Interp, args []string) string {
			items := in.List(args[0])
			from, to := in.span(args[1], args[2], len(items))
			return in.Join(slices.Concat(items[:from], args[3:], items[to:]))
		}),
		"linsert": define("list index ?element ...?", func(in *Interp, args []string) string {
			items := in.List(args[0])
			at := min(max(in.index(args[1], len(items)+1), 0), len(items))
			return in.Join(slices.Concat(items[:at], args[2:], items[at:]))
		}),
		"lreverse": define("list", func(in *Interp, args []string) string {
			items := slices.Clone(in.List(args[0]))
			slices.Reverse(items)
			return in.Join(items)
		}),
		"lrepeat": define("count ?value ...?", func(in *Interp, args []string) string {
			count := max(in.integer(args[0]), 0)
			in.checkSize(int64(count) * int64(len(args)) * headerSize / 2)
			return in.Join(slices.Repeat(args[1:], count))
		}),
		"lassign": define("list ?varName ...?", func(in *Interp, args []string) string {
			items := in.List(args[0])
			for i, name := range args[1:] {
				in.Set(name, argOr(items, i, ""))
			}
			return in.Join(items[min(len(args)-1, len(items)):])
		}),
		"lset": define("listVar ?index ...? value", func(in *Interp, args []string) string {
			last := len(args) - 1
			return in.Set(args[0], in.withItem(in.get(args[0]), in.indexPath(args[1:last]), args[last]))
		}),
		"join": define("list ?joinString?", func(in *Interp, args []string) string {
			return in.join(in.List(args[0]), argOr(args, 1, " "))
		}),
		"split": define("string ?splitChars?", (*Interp).split),
	}
}

// indexPath takes indices as separate words, or as one list.
func (in *Interp) indexPath(args []string) []string {
	if len(args) == 1 {
		return in.List(args[0])
	}
	return args
}

func (in *Interp) itemAt(list string, indices []string) string {
	for _, index := range in.indexPath(indices) {
		items := in.List(list)
		list = ""
		if i := in.index(index, len(items)); i >= 0 && i < len(items) {
			list = items[i]
		}
	}
	return list
}

func (in *Interp) withItem(list string, path []string, item string) string {
	if len(path) == 0 {
		return item
	}
	in.enter()
	items := in.List(list)
	i := in.index(path[0], len(items))
	if i < 0 || i > len(items) {
		in.Failf("list index out of range")
	}
	item = in.withItem(argOr(items, i, ""), path[1:], item)
	in.depth--
	return in.Join(slices.Concat(items[:i], []string{item}, items[min(i+1, len(items)):]))
}

func (in *Interp) split(args []string) string {
	text := args[0]
	separators := argOr(args, 1, " \t\n\r")
	if text == "" || separators == "" {
		in.checkCount(len(text))
		return in.Join(strings.Split(text, ""))
	}
	in.spendProduct(len(text), headerSize+len(separators))
	var items []string
	start := 0
	for i, r := range text {
		if strings.ContainsRune(separators, r) {
			in.checkCount(len(items))
			items = append(items, text[start:i])
			start = i + runeSize(text[i:])
		}
	}
	return in.Join(append(items, text[start:]))
}
