"""The rules of stock: storage, cover, scrap and shelf life."""
