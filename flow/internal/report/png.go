package report

import (
	"image"
	"image/color"
	"image/png"
	"io"
	"math"

	"golang.org/x/image/draw"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/vector"
)

// pngScale is the number of image pixels to a pixel of the drawing. More than one keeps small labels crisp.
const pngScale = 1.5

// WritePNG draws the scenes as a PNG image.
func WritePNG(w io.Writer, scenes ...Scene) error {
	d, err := compose(scenes)
	if err != nil {
		return err
	}
	r := raster{image: image.NewRGBA(pixels(box{0, 0, d.width, d.height}))}
	draw.Draw(r.image, r.image.Rect, image.NewUniform(color.NRGBA(background)), image.Point{}, draw.Src)
	for _, shape := range d.shapes {
		switch s := shape.(type) {
		case path:
			r.fill(s.polygons, s.fill)
			r.fill(strokeOutline(s.polygons, s.width), s.stroke)
		case text:
			r.write(s)
		case bitmap:
			draw.NearestNeighbor.Scale(r.image, pixels(s.box), s.image, s.image.Bounds(), draw.Over, nil)
		}
	}
	return png.Encode(w, r.image)
}

func pixels(b box) image.Rectangle {
	return image.Rect(int(math.Floor(b.x0*pngScale)), int(math.Floor(b.y0*pngScale)),
		int(math.Ceil(b.x1*pngScale)), int(math.Ceil(b.y1*pngScale)))
}

// raster paints one shape at a time, within the shape's own window of the image.
type raster struct {
	image      *image.RGBA
	rasterizer vector.Rasterizer
	window     image.Rectangle
}

// begin starts a shape. It reports whether any of it is in the image.
func (r *raster) begin(bounds box) bool {
	r.window = pixels(bounds).Intersect(r.image.Rect)
	r.rasterizer.Reset(r.window.Dx(), r.window.Dy())
	return !r.window.Empty()
}

// local converts a point of the drawing to pixels of the window.
func (r *raster) local(p point) (x, y float32) {
	return float32(p.x*pngScale - float64(r.window.Min.X)), float32(p.y*pngScale - float64(r.window.Min.Y))
}

func (r *raster) end(c colour) {
	r.rasterizer.Draw(r.image, r.window, image.NewUniform(color.NRGBA(c)), image.Point{})
}

func (r *raster) fill(polygons [][]point, c colour) {
	if c.A == 0 || len(polygons) == 0 {
		return
	}
	bounds := box{math.Inf(1), math.Inf(1), math.Inf(-1), math.Inf(-1)}
	for _, polygon := range polygons {
		for _, p := range polygon {
			bounds = box{min(bounds.x0, p.x), min(bounds.y0, p.y), max(bounds.x1, p.x), max(bounds.y1, p.y)}
		}
	}
	if !r.begin(bounds) {
		return
	}
	for _, polygon := range polygons {
		r.rasterizer.MoveTo(r.local(polygon[0]))
		for _, p := range polygon[1:] {
			r.rasterizer.LineTo(r.local(p))
		}
		r.rasterizer.ClosePath()
	}
	r.end(c)
}

// strokeOutline turns each edge into a thin rectangle. All wind the same way, so they merge where they meet.
func strokeOutline(polygons [][]point, width float64) (strips [][]point) {
	for _, polygon := range polygons {
		for i, a := range polygon {
			b := polygon[(i+1)%len(polygon)]
			length := math.Hypot(b.x-a.x, b.y-a.y)
			if length == 0 || len(polygon) == 2 && i == 1 {
				continue
			}
			dx, dy := (b.x-a.x)/length*width/2, (b.y-a.y)/length*width/2
			strips = append(strips, []point{
				{a.x - dx - dy, a.y - dy + dx}, {b.x + dx - dy, b.y + dy + dx},
				{b.x + dx + dy, b.y + dy - dx}, {a.x - dx + dy, a.y - dy - dx},
			})
		}
	}
	return strips
}

func (r *raster) write(t text) {
	if !r.begin(t.bounds().grown(t.size/3, t.size/3)) {
		return
	}
	advance := 0.0
	for _, char := range t.words {
		g := t.face.glyph(char)
		for _, segment := range g.outline {
			var x, y [3]float32
			for i, arg := range segment.Args {
				along, down := (advance+float64(arg.X)/emUnits)*t.size, float64(arg.Y)/emUnits*t.size
				if t.turned {
					along, down = down, -along
				}
				x[i], y[i] = r.local(point{t.at.x + along, t.at.y + down})
			}
			switch segment.Op {
			case sfnt.SegmentOpMoveTo:
				r.rasterizer.MoveTo(x[0], y[0])
			case sfnt.SegmentOpLineTo:
				r.rasterizer.LineTo(x[0], y[0])
			case sfnt.SegmentOpQuadTo:
				r.rasterizer.QuadTo(x[0], y[0], x[1], y[1])
			case sfnt.SegmentOpCubeTo:
				r.rasterizer.CubeTo(x[0], y[0], x[1], y[1], x[2], y[2])
			}
		}
		advance += g.advance
	}
	r.end(t.ink)
}
