"""How often accidents happen: event trees, fault trees and failure logs."""
