// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {GetResponse, PostRequest} from "@hyperbridge/core/contracts/libraries/Message.sol";
import {Bytes} from "@openzeppelin/contracts/utils/Bytes.sol";
import {ModuleId} from "../ModuleId.sol";

/// Version 1 hashes fields without their lengths, so one commitment fits many ways to cut the same
/// bytes. These checks leave only the cut that the sender made.
library PackedFields {
    error MalformedMessage();

    /// For a request whose `dest` is known to be this chain.
    function requireWellFormed(PostRequest memory request) internal pure {
        // A nonce that opens with a zero byte cannot hold the last digit of a longer `dest`.
        if (request.nonce >> 56 != 0 || !_isStateMachineId(request.source)) revert MalformedMessage();
        ModuleId.toAddress(request.to);
        if (bytes4(request.source) == "EVM-") ModuleId.toAddress(request.from);
    }

    /// There is one value for each key of the request, in any order.
    function requireWellFormed(GetResponse memory response) internal pure {
        bytes[] memory keys = response.request.keys;
        if (keys.length != response.values.length) revert MalformedMessage();
        uint256 difference = 0;
        for (uint256 i = 0; i < keys.length; ++i) {
            // Wrapping sums compare the two lists whatever their order.
            unchecked {
                difference += uint256(keccak256(keys[i])) - uint256(keccak256(response.values[i].key));
            }
        }
        if (difference != 0) revert MalformedMessage();
    }

    function _isStateMachineId(bytes memory id) private pure returns (bool) {
        uint256 dash = Bytes.indexOf(id, "-");
        if (dash > 9) return false;
        bytes32 family = bytes32(Bytes.slice(id, 0, dash + 1));
        uint256 length = id.length - dash - 1;
        if (family == "SUBSTRATE-" || family == "TNDRMINT-") return length == 4;
        if (family != "EVM-" && family != "POLKADOT-" && family != "KUSAMA-") return false;
        for (uint256 i = dash + 1; i < id.length; ++i) {
            if (id[i] < "0" || id[i] > "9") return false;
        }
        return length > 0 && length <= 10;
    }
}
