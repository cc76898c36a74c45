"""From equipment to event trees and scenarios, by Order 533."""
