//! A map from the numbers of terms. It is as quick as a vector when the axioms use most terms, and stays small when they
//! use a few of very many, as those of an explanation do.

const PAGE: usize = 256;

#[derive(Clone, Debug)]
pub struct IdMap<T>(Vec<Option<Box<[Option<T>; PAGE]>>>);

impl<T> Default for IdMap<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T: Copy> IdMap<T> {
    #[inline]
    pub fn get(&self, id: u32) -> Option<T> {
        self.0.get(id as usize / PAGE)?.as_ref()?[id as usize % PAGE]
    }

    #[inline]
    pub fn entry(&mut self, id: u32) -> &mut Option<T> {
        let page = id as usize / PAGE;
        if page >= self.0.len() {
            self.0.resize(page + 1, None);
        }
        &mut self.0[page].get_or_insert_with(|| Box::new([None; PAGE]))[id as usize % PAGE]
    }

    pub fn iter(&self) -> impl Iterator<Item = (u32, T)> {
        (0..(self.0.len() * PAGE) as u32).filter_map(|id| Some((id, self.get(id)?)))
    }
}
