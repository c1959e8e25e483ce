package lefdef

import (
	"context"
	"slices"

	"dualplace/internal/lex"
	"dualplace/internal/wildcard"
	"dualplace/lefdef/internal/def"
)

func (r *defReader) resolveRegionsAndGroups(ctx context.Context) {
	named := make(map[string]int32, len(r.regions))
	for _, parsed := range r.regions {
		offset := parsed.Pos.Offset
		if _, repeated := named[parsed.Name]; repeated {
			r.Failf(offset, "found a second region %s, expected each name once", lex.Quote(parsed.Name))
		}
		if len(parsed.Corners) == 0 {
			r.Failf(offset, "found the region %s with no area, expected its corners", lex.Quote(parsed.Name))
		}
		named[parsed.Name] = r.addRegion(Region{parsed.Name, string(parsed.Type), rectsOf(parsed.Corners), r.lines.Line(offset)})
	}
	for _, waiting := range r.componentRegions {
		r.design.Components[waiting.component].Region = r.resolveRegion(named, waiting.region)
	}
	matcher := wildcard.NewDEFMatcher(len(r.design.Components), func(i int32) string { return r.design.Components[i].Name })
	for _, parsed := range r.groups {
		line := r.lines.Line(parsed.Offset)
		r.design.Groups = append(r.design.Groups, Group{parsed.Name, r.members(ctx, matcher, parsed), r.resolveRegion(named, parsed.Region), line})
	}
}

func (r *defReader) addRegion(region Region) int32 {
	r.design.Regions = append(r.design.Regions, region)
	return index32(len(r.design.Regions) - 1)
}

func (r *defReader) resolveRegion(named map[string]int32, ref *def.RegionRef) int32 {
	if ref == nil {
		return None
	}
	if ref.Name == "" {
		return r.addRegion(Region{Rects: rectsOf(ref.Corners), Line: r.lines.Line(ref.Pos.Offset)})
	}
	index, known := named[ref.Name]
	if !known {
		r.Warnings.Addf(ref.Pos.Offset, "ignored the region %s, which is not in REGIONS", lex.Quote(ref.Name))
		return None
	}
	return index
}

func (r *defReader) members(ctx context.Context, matcher *wildcard.DEFMatcher, group *def.Group) []int32 {
	var members []int32
	for _, pattern := range group.Members {
		if index, known := r.components[pattern]; known {
			members = append(members, index)
			continue
		}
		matches, withinLimit := matcher.Find(pattern)
		if !withinLimit {
			r.Failf(group.Offset, "found wildcards in GROUPS that pass the limit of %d steps to match, expected fewer or simpler ones",
				wildcard.MaxSteps)
		}
		if r.failure(ctx) != nil {
			return nil
		}
		if len(matches) == 0 {
			r.Warnings.Addf(group.Offset, "the member %s of the group %s matches no component", lex.Quote(pattern), lex.Quote(group.Name))
		}
		members = append(members, matches...)
	}
	slices.Sort(members)
	return slices.Compact(members)
}
