// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {Bytes} from "@openzeppelin/contracts/utils/Bytes.sol";

/// Reads the optional parts of token standards. A missing or odd answer must not stop a transfer.
library TokenMetadata {
    uint256 private constant MAX_GAS = 500_000;
    uint256 private constant MAX_TEXT_SIZE = 1024;

    /// Empty if there is none, or if it is too long to carry. Early tokens answer with a `bytes32`.
    function readText(address token, bytes memory query) internal view returns (string memory) {
        (bool success, bytes memory answer) = token.staticcall{gas: MAX_GAS}(query);
        if (!success) return "";
        if (answer.length == 32) return string(Bytes.slice(answer, 0, Bytes.indexOf(answer, 0)));
        if (answer.length < 64) return "";
        (uint256 offset, uint256 size) = abi.decode(answer, (uint256, uint256));
        if (offset != 32 || size > MAX_TEXT_SIZE) return "";
        return string(Bytes.slice(answer, 64, 64 + size));
    }

    /// 18 if the token does not say.
    function readDecimals(address token) internal view returns (uint8) {
        (bool success, bytes memory answer) = token.staticcall{gas: MAX_GAS}(abi.encodeWithSignature("decimals()"));
        return success && answer.length >= 32 ? uint8(abi.decode(answer, (uint256))) : 18;
    }
}
