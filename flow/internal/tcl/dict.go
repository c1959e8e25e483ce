package tcl

import (
	"cmp"
	"slices"
	"strconv"

	"dualplace/internal/lex"
)

// dictionary is a value that is being changed by key. It is text until a key is first needed.
type dictionary struct {
	text    string
	keys    []string
	entries map[string]*dictionary
}

// ensureParsed splits the text of a dictionary into entries, unless that has been done.
func (in *Interp) ensureParsed(d *dictionary) *dictionary {
	if d.entries == nil {
		pairs := in.pairs(d.text)
		in.checkCount(entrySize / headerSize * len(pairs))
		d.entries = map[string]*dictionary{}
		for pair := range slices.Chunk(pairs, 2) {
			*in.child(d, pair[0]) = dictionary{text: pair[1]}
		}
	}
	return d
}

func (in *Interp) parseDict(text string) *dictionary { return in.ensureParsed(&dictionary{text: text}) }

// child returns the entry of a key, and creates it if there is none.
func (in *Interp) child(d *dictionary, key string) *dictionary {
	in.Spend(commandCost + len(key))
	if in.ensureParsed(d).entries[key] == nil {
		in.spendOnEntry(len(d.keys))
		d.keys = append(d.keys, key)
		d.entries[key] = &dictionary{}
	}
	return d.entries[key]
}

func (in *Interp) removeKey(d *dictionary, key string) {
	in.Spend(headerSize * len(in.ensureParsed(d).keys))
	delete(d.entries, key)
	d.keys = slices.DeleteFunc(d.keys, func(other string) bool { return other == key })
}

func (in *Interp) dictText(d *dictionary) string {
	if d.entries == nil {
		return d.text
	}
	in.enter()
	in.Spend(commandCost / 2 * len(d.keys))
	pairs := make([]string, 0, 2*len(d.keys))
	for _, key := range d.keys {
		pairs = append(pairs, key, in.dictText(d.entries[key]))
	}
	in.depth--
	return in.Join(pairs)
}

// dictUpdater makes a subcommand that changes the dictionary in a variable. The text is made only when it is read,
// so that a file of many `dict set` takes linear time.
func dictUpdater(usage string, change func(in *Interp, d *dictionary, args []string)) *definition {
	return define(usage, func(in *Interp, args []string) string {
		v := in.scalar(args[0])
		if v.dict == nil {
			v.dict = in.parseDict(v.text)
		}
		v.defined = true
		v.stale = true
		v.builder = nil
		v.isList = false
		change(in, v.dict, args[1:])
		for _, arg := range args[1:] {
			v.size += len(arg) + headerSize
			in.Hold(len(arg) + headerSize)
		}
		if in.resultUnused {
			return ""
		}
		return in.read(v)
	})
}

// descend follows keys through nested dictionaries, and creates those that are missing.
func (in *Interp) descend(d *dictionary, keys []string) *dictionary {
	for _, key := range keys {
		d = in.child(d, key)
	}
	return d
}

// dictEntryUpdater makes a subcommand that computes an entry from its old value, which is "" if there was none.
func dictEntryUpdater(usage string, next func(in *Interp, old string, args []string) string) *definition {
	return dictUpdater(usage, func(in *Interp, d *dictionary, args []string) {
		entry := in.child(d, args[0])
		*entry = dictionary{text: next(in, in.dictText(entry), args[1:])}
	})
}

func dictCommands() commandTable {
	return commandTable{"dict": ensemble("dict", commandTable{
		"create":  define("?key value ...?", func(in *Interp, args []string) string { return in.mergeDicts([]string{in.Join(args)}) }),
		"merge":   define("?dictionary ...?", (*Interp).mergeDicts),
		"replace": define("dictionary ?key value ...?", func(in *Interp, args []string) string { return in.mergeDicts([]string{args[0], in.Join(args[1:])}) }),
		"get":     define("dictionary ?key ...?", func(in *Interp, args []string) string { return in.dictGet(args[0], args[1:]) }).countsOwnWork(),
		"exists":  define("dictionary key ?key ...?", (*Interp).dictExists).countsOwnWork(),
		"size":    define("dictionary", func(in *Interp, args []string) string { return strconv.Itoa(len(in.parseDict(args[0]).keys)) }),
		"keys":    define("dictionary ?pattern?", func(in *Interp, args []string) string { return in.dictColumn(args, 0) }),
		"values":  define("dictionary ?pattern?", func(in *Interp, args []string) string { return in.dictColumn(args, 1) }),
		"for": define("variables dictionary body", func(in *Interp, args []string) string {
			return in.forEach([]string{args[0], in.mergeDicts(args[1:2]), args[2]}, nil)
		}),
		"remove": define("dictionary ?key ...?", func(in *Interp, args []string) string {
			d := in.parseDict(args[0])
			for _, key := range args[1:] {
				in.removeKey(d, key)
			}
			return in.dictText(d)
		}),
		"set": dictUpdater("dictVarName key ?key ...? value", func(in *Interp, d *dictionary, args []string) {
			last := len(args) - 1
			*in.descend(d, args[:last]) = dictionary{text: args[last]}
		}),
		"unset": dictUpdater("dictVarName key ?key ...?", func(in *Interp, d *dictionary, args []string) {
			last := len(args) - 1
			in.removeKey(in.descend(d, args[:last]), args[last])
		}),
		"append": dictEntryUpdater("dictVarName key ?value ...?", func(in *Interp, old string, args []string) string {
			return in.concatenate(old, in.concatenate(args...))
		}),
		"lappend": dictEntryUpdater("dictVarName key ?value ...?", func(in *Interp, old string, args []string) string {
			return in.Join(slices.Concat(in.List(old), args))
		}),
		"incr": dictEntryUpdater("dictVarName key ?increment?", func(in *Interp, old string, args []string) string {
			return in.sum(cmp.Or(old, "0"), argOr(args, 0, "1"))
		}),
	})}
}

func (in *Interp) mergeDicts(texts []string) string {
	merged := in.parseDict("")
	for _, text := range texts {
		for pair := range slices.Chunk(in.pairs(text), 2) {
			in.child(merged, pair[0]).text = pair[1]
		}
	}
	return in.dictText(merged)
}

func (in *Interp) entryOf(text, key string) (entry string, found bool) {
	pairs := in.pairs(text)
	in.spendProduct(len(pairs), 1+len(key)/8)
	for i := len(pairs) - 2; i >= 0; i -= 2 {
		if pairs[i] == key {
			return pairs[i+1], true
		}
	}
	return "", false
}

func (in *Interp) dictGet(text string, keys []string) string {
	if len(keys) == 0 {
		return in.mergeDicts([]string{text})
	}
	for _, key := range keys {
		var found bool
		text, found = in.entryOf(text, key)
		if !found {
			in.Failf("key %s not known in dictionary", lex.Quote(key))
		}
	}
	return text
}

func (in *Interp) dictExists(args []string) string {
	text, found := args[0], true
	for _, key := range args[1:] {
		if !in.isList(text) || len(in.List(text))%2 != 0 {
			return "0"
		}
		text, found = in.entryOf(text, key)
		if !found {
			break
		}
	}
	return Boolean(found)
}

func (in *Interp) isList(text string) bool {
	err := in.recoverError(func() { in.List(text) })
	if err != nil && err.Fatal {
		panic(err)
	}
	return err == nil
}

// dictColumn returns the keys (column 0) or the values (column 1) that match the optional pattern.
func (in *Interp) dictColumn(args []string, column int) string {
	var items []string
	for pair := range slices.Chunk(in.List(in.mergeDicts(args[:1])), 2) {
		if in.match(argOr(args, 1, "*"), pair[column], false) {
			items = append(items, pair[column])
		}
	}
	return in.Join(items)
}
