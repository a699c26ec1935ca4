// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {Clones} from "@openzeppelin/contracts/proxy/Clones.sol";
import {BridgedToken} from "./BridgedToken.sol";
import {TokenMetadata} from "./TokenMetadata.sol";
import {YarBridge} from "./YarBridge.sol";

/// Holds a token on its home chain, and stands in for it elsewhere with one token, whatever route it took.
abstract contract YarTokenBridge is YarBridge {
    struct Origin {
        uint256 chainId;
        address token;
    }

    /// Travels with every transfer, so that the first to arrive can deploy the stand-in.
    struct Token {
        Origin origin;
        string name;
        string symbol;
        uint8 decimals;
    }

    address private immutable _implementation;

    /// All zero for a token that this bridge did not deploy.
    mapping(address bridgedToken => Origin) public origins;

    event BridgedTokenDeployed(uint256 indexed originalChainId, address indexed originalToken, address bridgedToken);

    constructor(BridgedToken implementation) {
        _implementation = address(implementation);
    }

    /// The token's address on this chain, deployed yet or not. On its home chain that is the token itself.
    function getBridgedTokenAddress(uint256 originalChainId, address originalToken) public view returns (address) {
        if (originalChainId == block.chainid) return originalToken;
        return Clones.predictDeterministicAddress(_implementation, _salt(Origin(originalChainId, originalToken)));
    }

    function _localToken(Token memory token) internal returns (address local) {
        local = getBridgedTokenAddress(token.origin.chainId, token.origin.token);
        if (token.origin.chainId == block.chainid || _isBridged(local)) return local;
        origins[local] = token.origin;
        Clones.cloneDeterministic(_implementation, _salt(token.origin));
        BridgedToken(local).initialize(token.name, token.symbol, token.decimals);
        emit BridgedTokenDeployed(token.origin.chainId, token.origin.token, local);
    }

    /// Leaves `decimals` at zero.
    function _describe(address local) internal view returns (Token memory token) {
        token.origin = _isBridged(local) ? origins[local] : Origin(block.chainid, local);
        token.name = TokenMetadata.readText(local, abi.encodeWithSignature("name()"));
        token.symbol = TokenMetadata.readText(local, abi.encodeWithSignature("symbol()"));
    }

    function _isBridged(address local) internal view returns (bool) {
        return origins[local].chainId != 0;
    }

    function _salt(Origin memory origin) private pure returns (bytes32) {
        return keccak256(abi.encode(origin));
    }
}
