package report

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"html"
	"image/png"
	"io"
)

// WriteSVG draws the same picture as WritePNG, as SVG.
func WriteSVG(w io.Writer, scenes ...Scene) error {
	d, err := compose(scenes)
	if err != nil {
		return err
	}
	var out bytes.Buffer
	fmt.Fprintf(&out, `<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"`+
		` width="%[1]g" height="%[2]g" viewBox="0 0 %[1]g %[2]g" xml:space="preserve"`+
		` font-family="Go, Helvetica, Arial, 'Liberation Sans', sans-serif" stroke-linecap="square">`+"\n"+
		`<title>%[3]s</title><rect width="%[1]g" height="%[2]g" fill="%[4]s"/>`+"\n",
		d.width, d.height, html.EscapeString(d.title), background.opaqueHex())
	for _, shape := range d.shapes {
		switch s := shape.(type) {
		case path:
			svgPath(&out, s)
		case text:
			svgText(&out, s)
		case bitmap:
			if err := svgBitmap(&out, s); err != nil {
				return err
			}
		}
	}
	out.WriteString("</svg>\n")
	_, err = out.WriteTo(w)
	return err
}

func svgPaint(attribute string, c colour) string {
	switch c.A {
	case 0:
		return fmt.Sprintf(` %s="none"`, attribute)
	case 255:
		return fmt.Sprintf(` %s="%s"`, attribute, c.opaqueHex())
	}
	return fmt.Sprintf(` %[1]s="%[2]s" %[1]s-opacity="%.2[3]f"`, attribute, c.opaqueHex(), float64(c.A)/255)
}

func svgPath(out *bytes.Buffer, p path) {
	if len(p.polygons) == 0 {
		return
	}
	out.WriteString(`<path d="`)
	for _, polygon := range p.polygons {
		command := 'M'
		for _, at := range polygon {
			fmt.Fprintf(out, "%c%.2f %.2f", command, at.x, at.y)
			command = 'L'
		}
		if len(polygon) > 2 {
			out.WriteByte('Z')
		}
	}
	out.WriteString(`"` + svgPaint("fill", p.fill))
	if p.stroke.A > 0 {
		fmt.Fprintf(out, `%s stroke-width="%g"`, svgPaint("stroke", p.stroke), p.width)
	}
	if p.tip == "" {
		out.WriteString("/>\n")
	} else {
		fmt.Fprintf(out, "><title>%s</title></path>\n", html.EscapeString(p.tip))
	}
}

// svgText states the text's length, so that it keeps to its place in whatever font the viewer has.
func svgText(out *bytes.Buffer, t text) {
	fmt.Fprintf(out, `<text x="%.2f" y="%.2f" font-size="%.2f" textLength="%.2f" lengthAdjust="spacingAndGlyphs"%s`,
		t.at.x, t.at.y, t.size, t.width(), svgPaint("fill", t.ink))
	if t.face == bold {
		out.WriteString(` font-weight="bold"`)
	}
	if t.turned {
		fmt.Fprintf(out, ` transform="rotate(-90 %.2f %.2f)"`, t.at.x, t.at.y)
	}
	fmt.Fprintf(out, ">%s</text>\n", html.EscapeString(t.words))
}

func svgBitmap(out *bytes.Buffer, b bitmap) error {
	var encoded bytes.Buffer
	if err := png.Encode(&encoded, b.image); err != nil {
		return err
	}
	fmt.Fprintf(out, `<image x="%.2f" y="%.2f" width="%.2f" height="%.2f" xlink:href="data:image/png;base64,%s"/>`+"\n",
		b.box.x0, b.box.y0, b.box.x1-b.box.x0, b.box.y1-b.box.y0, base64.StdEncoding.EncodeToString(encoded.Bytes()))
	return nil
}
