package tcl

import "unsafe"

// identity identifies a string by its address and length. It is fast to compare, and differs for equal texts at
// different places in a file. It keeps its text from being collected.
type identity struct {
	start  *byte
	length int
}

func identify(text string) identity { return identity{unsafe.StringData(text), len(text)} }

// offsetIn returns the offset of piece in whole, if piece shares its memory.
func offsetIn(whole, piece string) (offset int, found bool) {
	distance := uintptr(unsafe.Pointer(unsafe.StringData(piece))) - uintptr(unsafe.Pointer(unsafe.StringData(whole)))
	return int(distance), piece != "" && distance < uintptr(len(whole))
}

// script is a parsed script, with its memory in bytes.
type script struct {
	commands []command
	size     int
}

// parseCache keeps the bodies of loops and procedures from being parsed again at each iteration or call.
type parseCache struct {
	scripts     map[identity]script
	expressions map[identity]expression
	regexps     map[string]*Regexp
	// originalText maps a braced word whose backslash-newlines were removed back to the file's own text, from which
	// line numbers are found.
	originalText map[identity]string
	size         int64
}

// reserve counts a new entry of size bytes. It empties the cache when that passes a sixteenth of the memory limit.
func (c *parseCache) reserve(in *Interp, size int) {
	c.size += int64(size + entrySize)
	if c.scripts == nil || c.size > in.limits.Memory/16 {
		*c = parseCache{map[identity]script{}, map[identity]expression{}, map[string]*Regexp{}, map[identity]string{}, int64(size)}
	}
}

func (c *parseCache) rememberOriginalText(in *Interp, joined, raw string) {
	c.reserve(in, 2*len(raw))
	c.originalText[identify(joined)] = raw
}

func (c *parseCache) script(in *Interp, text string) script {
	key := identify(text)
	parsed, found := c.scripts[key]
	if !found {
		if raw, joined := c.originalText[key]; joined {
			text = raw
		}
		in.Spend(8*commandCost + 16*len(text))
		p := parser{in: in, text: text}
		parsed.commands = p.commands(false)
		parsed.size = p.size
		c.reserve(in, p.size+len(text))
		c.scripts[key] = parsed
	}
	return parsed
}

func (c *parseCache) expression(in *Interp, text string) expression {
	parsed, found := c.expressions[identify(text)]
	if !found {
		in.Spend(8*commandCost + 16*len(text))
		parsed = parseExpression(in, text)
		c.reserve(in, parsed.size+len(text))
		c.expressions[identify(text)] = parsed
	}
	return parsed
}

// listCache keeps the last few long lists split, so that a loop over the indices of one takes linear time.
type listCache struct {
	keys  [4]identity
	items [4][]string
	next  int
}

// minCachedListBytes is the length of text below which splitting again costs little.
const minCachedListBytes = 256

func (c *listCache) find(text string) (items []string, found bool) {
	for i, key := range c.keys {
		if key == identify(text) {
			return c.items[i], true
		}
	}
	return nil, false
}

func (c *listCache) add(text string, items []string) {
	if len(text) >= minCachedListBytes {
		c.keys[c.next] = identify(text)
		c.items[c.next] = items
		c.next = (c.next + 1) % len(c.keys)
	}
}
