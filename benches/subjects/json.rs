//! Decodes a file of orders into serde_json's `Value`, and adds up the prices in the open ones.

use serde_json::Value;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = std::env::args().nth(1).ok_or("name a JSON file")?;
    let data: Value = serde_json::from_str(&std::fs::read_to_string(path)?)?;
    let prices: Vec<f64> = elements(&data["orders"])
        .filter(|order| order["status"] == "open")
        .flat_map(|order| elements(&order["items"]))
        .filter_map(|item| item["price"].as_f64())
        .collect();
    println!("{} items, worth {}", prices.len(), prices.iter().sum::<f64>());
    Ok(())
}

fn elements(array: &Value) -> impl Iterator<Item = &Value> {
    array.as_array().into_iter().flatten()
}
