// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

/// A stand-in for a token of another chain. Each is a clone, which its bridge initialises as it creates it.
abstract contract BridgedToken {
    address public immutable bridge = msg.sender;

    string internal _bridgedName;
    string internal _bridgedSymbol;
    uint8 internal _bridgedDecimals;

    error BridgedTokenNotBridge(address caller);

    modifier onlyBridge() {
        if (msg.sender != bridge) revert BridgedTokenNotBridge(msg.sender);
        _;
    }

    function initialize(string calldata name, string calldata symbol, uint8 decimals) external onlyBridge {
        _bridgedName = name;
        _bridgedSymbol = symbol;
        _bridgedDecimals = decimals;
    }
}
