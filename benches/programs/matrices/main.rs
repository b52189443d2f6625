//! Float loops over nested arrays: multiply two matrices, then let heat spread through the product.

type Matrix = Vec<Vec<f64>>;

fn matrix(size: usize, entry: impl Fn(f64, f64) -> f64) -> Matrix {
    (0..size).map(|i| (0..size).map(|j| entry(i as f64, j as f64)).collect()).collect()
}

fn multiply(a: &Matrix, b: &Matrix) -> Matrix {
    let size = a.len();
    let mut product = matrix(size, |_, _| 0.0);
    for i in 0..size {
        for j in 0..size {
            product[i][j] = (0..size).map(|k| a[i][k] * b[k][j]).sum();
        }
    }
    product
}

/// Moves each inner cell to the mean of its neighbours.
fn relax(grid: &mut Matrix) {
    let edge = grid.len() - 1;
    for i in 1..edge {
        for j in 1..edge {
            grid[i][j] = (grid[i - 1][j] + grid[i + 1][j] + grid[i][j - 1] + grid[i][j + 1]) / 4.0;
        }
    }
}

fn norm(grid: &Matrix) -> f64 {
    grid.iter().flatten().map(|cell| cell * cell).sum::<f64>().sqrt()
}

fn main() {
    let size = std::env::args().nth(1).map_or(450, |arg| arg.parse().expect("a size"));
    let a = matrix(size, |i, j| 1.0 / (i + j + 1.0));
    let b = matrix(size, |i, j| (i - j + 0.5) / size as f64);
    let mut grid = multiply(&a, &b);
    println!("product: {:.6}", norm(&grid));
    for _ in 0..size / 4 {
        relax(&mut grid);
    }
    println!("relaxed: {:.6}", norm(&grid));
}
