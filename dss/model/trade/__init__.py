"""The rules of buying and selling."""
