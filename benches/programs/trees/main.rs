//! Allocation: many short-lived binary trees beside one that stays.

struct Tree {
    children: Option<(Box<Tree>, Box<Tree>)>,
}

impl Tree {
    fn size(&self) -> f64 {
        match &self.children {
            None => 1.0,
            Some((left, right)) => 1.0 + left.size() + right.size(),
        }
    }
}

fn grow(depth: u32) -> Box<Tree> {
    Box::new(Tree { children: (depth > 0).then(|| (grow(depth - 1), grow(depth - 1))) })
}

fn main() {
    let max_depth = std::env::args().nth(1).map_or(18, |arg| arg.parse().expect("a size"));
    let old = grow(max_depth);
    for depth in (4..=max_depth).step_by(4) {
        let count = 1_u64 << (max_depth - depth + 4);
        let nodes: f64 = (0..count).map(|_| grow(depth).size()).sum();
        println!("{count} trees of depth {depth}: {nodes} nodes");
    }
    println!("the old tree: {} nodes", old.size());
}
