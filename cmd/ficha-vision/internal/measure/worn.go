package measure

func (f *subject) glasses()      {}
func (f *subject) occlusion()    {}
func (f *subject) headCovering() {}
