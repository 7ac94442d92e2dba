//! A partition that is only ever refined, with Click's leaders and followers.
//!
//! Each class is a tree. The children of its root are the *leaders*; every other member is a
//! *follower*, and goes wherever its parent goes. A class also has a label, which is what clients
//! compare. When a class splits, the heavier part keeps the label. The two parts are walked in
//! step to find the lighter, so a split costs only as much as that part weighs, and all splits
//! together cost O(w log w) for a total weight of w (Hopcroft's argument).

use cranelift_entity::packed_option::{PackedOption, ReservedValue};
use cranelift_entity::{EntityRef, PrimaryMap, entity_impl};

/// The label of a class. Two elements are in one class when their labels are equal.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Class(u32);
entity_impl!(Class, "c");

/// The root of a class. It stays with its leaders when the label goes to another part.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Root(u32);
entity_impl!(Root, "root");

/// A position in the forest: first the elements, then the roots.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Slot(u32);
entity_impl!(Slot, "slot");

#[derive(Clone, Copy, Default)]
struct Links {
    parent: PackedOption<Slot>,
    first_child: PackedOption<Slot>,
    previous: PackedOption<Slot>,
    next: PackedOption<Slot>,
}

/// A partition of some of the elements `0..len`.
pub struct Partition {
    links: PrimaryMap<Slot, Links>,
    weights: Vec<u32>,
    labels: Vec<Class>,
    roots: PrimaryMap<Class, Root>,
    root_labels: PrimaryMap<Root, Class>,
}

impl Partition {
    /// No element is in a class yet. Its weight is what a new label for it costs the client.
    pub fn new(weights: Vec<u32>) -> Self {
        let len = weights.len();
        let mut links = PrimaryMap::with_capacity(2 * len);
        (0..len).for_each(|_| _ = links.push(Links::default()));
        Self {
            links,
            labels: vec![Class::reserved_value(); len],
            weights,
            roots: PrimaryMap::with_capacity(len),
            root_labels: PrimaryMap::with_capacity(len),
        }
    }

    /// The label of each element; the reserved value for one that is in no class.
    #[inline]
    pub fn labels(&self) -> &[Class] {
        &self.labels
    }

    #[inline]
    pub fn root(&self, class: Class) -> Root {
        self.roots[class]
    }

    /// Adds an empty class.
    pub fn add_class(&mut self) -> Root {
        let root = self.add_part(self.roots.next_key());
        self.roots.push(root);
        root
    }

    /// Begins to split `class`. Move leaders to the new root, then call [`Self::separate`].
    pub fn add_part(&mut self, class: Class) -> Root {
        self.links.push(Links::default());
        self.root_labels.push(class)
    }

    /// Makes `element` a leader. It must be new, or have the label of `root` already.
    #[inline]
    pub fn lead(&mut self, element: usize, root: Root) {
        self.attach(element, self.slot(root), self.root_labels[root]);
    }

    /// Makes `element` a follower. It must be new, or have the label of `parent` already.
    #[inline]
    pub fn follow(&mut self, element: usize, parent: usize) {
        self.attach(element, Slot::new(parent), self.labels[parent]);
    }

    /// The element that `element` follows, unless it is a leader.
    #[inline]
    pub fn followed(&self, element: usize) -> Option<usize> {
        let parent = self.links[Slot::new(element)].parent.expand()?;
        Some(parent.index()).filter(|&index| index < self.labels.len())
    }

    /// Gives a new label to `part` or to the rest of its class, whichever is lighter, and tells
    /// `relabelled` of each element that gets it.
    pub fn separate(&mut self, part: Root, mut relabelled: impl FnMut(usize)) {
        let class = self.root_labels[part];
        let rest = self.roots[class];
        let (light, heavy) = if self.is_lighter(rest, part) { (rest, part) } else { (part, rest) };
        self.roots[class] = heavy;
        let label = self.roots.push(light);
        self.root_labels[light] = label;
        let mut at = self.slot(light);
        while let Some(member) = self.after(at) {
            self.labels[member.index()] = label;
            relabelled(member.index());
            at = member;
        }
    }

    /// Walks both trees, always the one that has weighed less so far, until one ends.
    fn is_lighter(&self, first: Root, second: Root) -> bool {
        let mut walks = [first, second].map(|root| (self.slot(root), 0u64));
        loop {
            let behind = usize::from(walks[1].1 < walks[0].1);
            let (at, weight) = walks[behind];
            match self.after(at) {
                Some(next) => {
                    walks[behind] = (next, weight + u64::from(self.weights[next.index()]))
                }
                None => return behind == 0,
            }
        }
    }

    /// The next member in the preorder of a tree.
    fn after(&self, mut at: Slot) -> Option<Slot> {
        let mut next = self.links[at].first_child;
        while next.is_none() {
            next = self.links[at].next;
            at = self.links[at].parent.expand()?;
        }
        next.expand()
    }

    fn slot(&self, root: Root) -> Slot {
        Slot::new(self.labels.len() + root.index())
    }

    fn attach(&mut self, element: usize, parent: Slot, label: Class) {
        debug_assert!(self.labels[element].is_reserved_value() || self.labels[element] == label);
        let slot = Slot::new(element);
        self.labels[element] = label;
        if self.links[slot].parent == parent.into() {
            return;
        }
        self.detach(slot);
        let next = std::mem::replace(&mut self.links[parent].first_child, slot.into());
        if let Some(next) = next.expand() {
            self.links[next].previous = slot.into();
        }
        let links = &mut self.links[slot];
        (links.parent, links.previous, links.next) = (parent.into(), None.into(), next);
    }

    fn detach(&mut self, slot: Slot) {
        let Links { parent, previous, next, .. } = self.links[slot];
        if let Some(next) = next.expand() {
            self.links[next].previous = previous;
        }
        if let Some(previous) = previous.expand() {
            self.links[previous].next = next;
        } else if let Some(parent) = parent.expand() {
            self.links[parent].first_child = next;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Splits element 0 from a class that 0 and 1 lead, and in which 2 follows 0 and 3 follows 2.
    fn relabelled_by_split(weights: [u32; 4]) -> Vec<usize> {
        let mut partition = Partition::new(weights.to_vec());
        let root = partition.add_class();
        partition.lead(0, root);
        partition.lead(1, root);
        partition.follow(2, 0);
        partition.follow(3, 2);
        let part = partition.add_part(partition.labels()[0]);
        partition.lead(0, part);
        let mut relabelled = Vec::new();
        partition.separate(part, |element| relabelled.push(element));

        let labels = partition.labels();
        assert!(labels[0] == labels[2] && labels[0] == labels[3] && labels[0] != labels[1]);
        assert!(partition.root(labels[0]) == part && partition.root(labels[1]) == root);
        relabelled
    }

    #[test]
    fn only_the_lighter_part_gets_a_new_label() {
        assert_eq!(relabelled_by_split([1, 1, 1, 1]), [1]);
        assert_eq!(relabelled_by_split([1, 9, 1, 1]), [0, 2, 3]);
    }
}
